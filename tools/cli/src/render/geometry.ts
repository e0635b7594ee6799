import type { AttributeInfo } from '@biprism/device';
import { computeNormals, flattenModel, type MeshData, type Model } from '@biprism/mesh';
import { limitWeights } from '@biprism/mesh/internal';
import { UsageError } from '../errors.js';
import { note, warn } from '../terminal.js';
import { wantedAttribute } from './bind-mesh.js';

/** It also suits a vertex shader that makes its own quad or triangle from `gl_VertexID`. */
export const fullScreenQuad: MeshData = {
  attributes: {
    position: { size: 2, data: Float32Array.of(-1, -1, 1, -1, -1, 1, 1, 1) },
    uv: { size: 2, data: Float32Array.of(0, 0, 1, 0, 0, 1, 1, 1) },
  },
  commands: [{ primitive: 'triangle-strip' }],
};

/** For the vertex stage that the compiler supplies. */
export const fullScreenTriangle: MeshData = { attributes: {}, commands: [{ primitive: 'triangles', count: 3 }] };

function clipIndex({ clips }: Model, path: string, animation: string): number {
  const named = clips.findIndex(({ name }) => name === animation);
  if (named >= 0) return named;
  if (/^\d+$/.test(animation) && Number(animation) < clips.length) return Number(animation);
  const list = clips.map(({ name }, index) => `${index} "${name}"`).join(', ');
  throw new UsageError(`${path} has no animation "${animation}". It has ${list || 'none'}.`);
}

/** Prints its warnings. Gives the clip that `animation` names, and the files that were read. */
export async function readMeshFile(
  path: string,
  animation?: string,
): Promise<{ model: Model; clip?: number; files: string[] }> {
  const { loadModelFile } = await import('@biprism/mesh/node');
  const files = [path];
  // Four weights a vertex, as a scene would draw it.
  const model = limitWeights(await loadModelFile(path, { onFile: (file) => files.push(file) }));
  for (const warning of model.warnings) warn(warning);
  const clip = animation === undefined ? undefined : clipIndex(model, path, animation);
  return { model, clip, files };
}

/** Every part of a mesh file, posed and in world space. */
export async function loadGeometry(
  path: string,
  inputs: readonly AttributeInfo[],
  { animation, time }: { animation?: string; time?: number },
): Promise<{ meshes: MeshData[]; files: string[] }> {
  const { model, clip, files } = await readMeshFile(path, animation);
  const meshes = flattenModel(model, { clip, time }).map(({ geometry }) => geometry);

  // OBJ, PLY, STL and glTF all leave missing normals to the reader. A gltut mesh is drawn as it is.
  const needsNormals = ({ attributes, commands }: MeshData): boolean =>
    !attributes.normal && commands.some(({ primitive }) => primitive.startsWith('triangle'));
  const wantsNormals = model.format !== 'gltut' && inputs.some((input) => wantedAttribute(input) === 'normal');
  if (!wantsNormals || !meshes.some(needsNormals)) return { meshes, files };
  note(`${path} lacks normals, so they are computed from its triangles.`);
  const options = model.format === 'gltf' ? { creaseAngle: 0 } : {};
  return { meshes: meshes.map((mesh) => (needsNormals(mesh) ? computeNormals(mesh, options) : mesh)), files };
}
