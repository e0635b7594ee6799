import { gzipSync } from 'node:zlib';
import { measureModel, type Model, type ModelMeasures } from '@biprism/mesh';
import type { PackedModel } from '@biprism/mesh/pack';
import { levelsOf } from '../levels-of-detail.js';
import { figure, table, whole } from '../table.js';

export function packReport(
  before: ModelMeasures & { bytes: number },
  { glb, errors }: PackedModel,
  result: Model,
): string {
  const after = measureModel(result);
  const rows = [
    ['size', `${whole(before.bytes)} → ${whole(glb.length)} bytes (${whole(gzipSync(glb).length)} gzipped)`],
  ];
  for (const name of ['triangles', 'lines', 'points', 'vertices'] as const) {
    if (before[name] > 0) rows.push([name, `${whole(before[name])} → ${whole(after[name])}`]);
  }
  if (before.triangles > 0) {
    const misses = [before, after].map(({ cacheMissesPerTriangle }) => cacheMissesPerTriangle.toFixed(2));
    rows.push(['cache misses per triangle', misses.join(' → ')]);
  }
  const moved = Object.entries(errors).map(([name, error]) => `${name} ${figure(error, 2)}`);
  if (moved.length > 0) rows.push(['largest error', moved.join(', ')]);
  levelsOf(result).forEach(({ triangles, error }, level) => {
    rows.push([`level of detail ${level + 1}`, `${whole(triangles)} triangles, error ${figure(error, 2)}`]);
  });
  return table(rows);
}
