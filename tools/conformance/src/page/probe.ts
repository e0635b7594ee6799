import type { RenderTarget } from '@biprism/device';
import type { Probe } from '../script.js';
import type { Verdict } from '../verdict.js';

const show = (values: readonly number[]): string => `(${values.map((value) => Number(value.toFixed(3))).join(', ')})`;

/** Reads once what all the probes cover, and returns the first failure. The copy is queued before this returns. */
export async function checkProbes(
  target: Pick<RenderTarget, 'read'>,
  probes: readonly Probe[],
): Promise<Verdict | undefined> {
  const x = Math.min(...probes.map(({ box }) => box[0]));
  const y = Math.min(...probes.map(({ box }) => box[1]));
  const width = Math.max(...probes.map(({ box }) => box[0] + box[2])) - x;
  const height = Math.max(...probes.map(({ box }) => box[1] + box[3])) - y;
  const pixels = await target.read({ x, y, width, height });

  for (const { box, ranges, expected, line, buffer } of probes) {
    for (let row = box[1]; row < box[1] + box[3]; row++) {
      for (let column = box[0]; column < box[0] + box[2]; column++) {
        const start = ((row - y) * width + column - x) * 4;
        if (ranges.every((range, i) => pixels[start + i] >= range[0] && pixels[start + i] <= range[1])) continue;
        const actual = expected.map((_, i) => pixels[start + i] / (buffer === 'color' ? 255 : 1));
        const detail = `line ${line}: pixel (${column}, ${row}) is ${show(actual)}, not ${show(expected)}`;
        return { outcome: 'wrong-picture', cause: `a ${buffer} probe failed`, detail };
      }
    }
  }
  return undefined;
}
