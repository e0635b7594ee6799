import { parse } from 'node:path';
import type { ReadOptions } from '@biprism/mesh/load';
import type { PackOptions } from '@biprism/mesh/pack';
import type { PackTexturesOptions } from '@biprism/mesh/textures';
import { noteOn, textureOptions, type Asset } from './image-module.js';
import { splitId } from './shader-id.js';

export interface MeshId {
  readonly path: string;
  /** What the query turns on. */
  readonly options: PackOptions;
  readonly query: URLSearchParams;
}

export function parseMeshId(id: string): MeshId | undefined {
  const { path, query } = splitId(id) ?? {};
  if (!path || !query) return undefined;
  // Most XML is not a mesh, so that import has to ask.
  const isMesh = /\.(obj|ply|stl|gltf|glb)$/i.test(path) || (/\.xml$/i.test(path) && query.has('mesh'));
  if (!isMesh) return undefined;
  const flags = (['lods', 'tangents'] as const).filter((flag) => query.has(flag));
  return { path, query, options: Object.fromEntries(flags.map((flag) => [flag, query.get(flag) !== 'false'])) };
}

/** The readers and the packer load only in a build that has a mesh. */
export async function packMesh(
  { path, options, query }: MeshId,
  defaults: (PackOptions & Pick<ReadOptions, 'mtlColors'>) | undefined,
  textureDefaults: PackTexturesOptions,
  onFile: (path: string) => void,
): Promise<Asset> {
  const [{ loadModelFile }, { packModel }, { packTextures }] = await Promise.all([
    import('@biprism/mesh/node'),
    import('@biprism/mesh/pack'),
    import('@biprism/mesh/textures'),
  ]);
  const model = await loadModelFile(path, { onFile, mtlColors: defaults?.mtlColors });
  const textures = await packTextures(model, textureOptions(query, textureDefaults));
  const { glb, warnings } = await packModel(textures.model, { ...defaults, ...options });
  return {
    name: `${parse(path).name}.glb`,
    mimeType: 'model/gltf-binary',
    data: glb,
    warnings: [...model.warnings, ...[...textures.warnings, ...warnings].map((text) => `${path}: ${text}`)],
    notes: textures.images.flatMap(noteOn).map((text) => `${path}: ${text}`),
  };
}
