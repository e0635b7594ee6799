// A model of many small parts is mostly bookkeeping, where V8's helper threads would take as much CPU time as the work.
import { setFlagsFromString } from 'node:v8';
import { vertexCount, type Model } from '@biprism/mesh';

const [manyParts, fewVertices] = [2000, 200];

export function tuneForReading(): void {
  // By default, garbage may grow to three times what is in use.
  setFlagsFromString('--heap-growing-percent=50 --no-parallel-scavenge --turbo-inlining');
}

/** Inlining pays for itself only in long loops. */
export function tuneForPacking({ meshes }: Model): void {
  const counts = meshes.flatMap(({ parts }) => parts.map(({ geometry }) => vertexCount(geometry)));
  const vertices = counts.reduce((sum, count) => sum + count, 0);
  if (counts.length > manyParts && vertices < fewVertices * counts.length) setFlagsFromString('--no-turbo-inlining');
}
