// Neither API has geometry stages, and WebGL2 has no compute stages or storage blocks. This folder turns them into
// plain vertex and fragment stages.
import type { StorageInfo } from '@biprism/device';
import { linkStorage, storageBlocksOf } from '../link/storage.js';
import type { Report } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import { withClipping } from './clip-distance.js';
import { foldGeometry, foldPrimitiveId } from './geometry.js';
import { StorageReader } from './storage-reads.js';

/** The vertex and fragment stages that draw what the given stages would. Any may be absent, when checked alone. */
export function graphicsStages(
  shaders: readonly Shader[],
  report: Report,
): { stages: Shader[]; storage: StorageInfo[] } {
  const storage = linkStorage(shaders);
  const [vertex, geometry, fragment] = ['vertex', 'geometry', 'fragment'].map((name) =>
    shaders.find(({ stage }) => stage === name),
  );
  const readsPrimitiveId = [...(fragment?.used.keys() ?? [])].some(({ name }) => name === 'gl_PrimitiveID');
  let first = vertex;
  if (geometry) first = foldGeometry(vertex, geometry, report);
  else if (vertex && readsPrimitiveId) first = foldPrimitiveId(vertex, report);
  const stages = first && fragment ? [first, withClipping(first, fragment)] : [first ?? fragment!];
  const lower = (shader: Shader): Shader =>
    storageBlocksOf(shader).length > 0 ? new StorageReader(shader, storage).lower() : shader;
  return { stages: stages.map(lower), storage };
}
