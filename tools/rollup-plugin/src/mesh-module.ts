import { parse } from 'node:path';
import type { PackOptions } from '@biprism/mesh/pack';
import { splitId } from './shader-id.js';

export interface MeshId {
  readonly path: string;
  /** What the query turns on. */
  readonly options: PackOptions;
}

export function parseMeshId(id: string): MeshId | undefined {
  const { path, query } = splitId(id) ?? {};
  if (!path || !query) return undefined;
  // Most XML is not a mesh, so that import has to ask.
  const isMesh = /\.(obj|ply|stl|gltf|glb)$/i.test(path) || (/\.xml$/i.test(path) && query.has('mesh'));
  if (!isMesh) return undefined;
  const flags = (['lods', 'tangents'] as const).filter((flag) => query.has(flag));
  return { path, options: Object.fromEntries(flags.map((flag) => [flag, query.get(flag) !== 'false'])) };
}

/** The readers and the packer load only in a build that has a mesh. */
export async function packMesh(
  { path, options }: MeshId,
  defaults: PackOptions | undefined,
  onFile: (path: string) => void,
): Promise<{ name: string; glb: Uint8Array; warnings: string[] }> {
  const [{ loadModelFile }, { packModel }] = await Promise.all([
    import('@biprism/mesh/node'),
    import('@biprism/mesh/pack'),
  ]);
  const model = await loadModelFile(path, { onFile });
  const { glb, warnings } = await packModel(model, { ...defaults, ...options });
  return {
    name: `${parse(path).name}.glb`,
    glb,
    warnings: [...model.warnings, ...warnings.map((text) => `${path}: ${text}`)],
  };
}
