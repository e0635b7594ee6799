import type { ClearValues } from '../contract/backend-contract.js';
import type { RenderTarget } from '../resources/render-target.js';
import { isInteger } from '../state/texture-format.js';
import { checkInteger, checkNumber, checkNumbers, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import type { ClearOptions } from './pass.js';

export const keepAll: ClearValues = { colors: [], depth: undefined, stencil: undefined };

export type WritableClearValues = {
  colors: ClearValues['colors'][number][];
  depth: number | undefined;
  stencil: number | undefined;
};

const clearKeys: readonly (keyof ClearOptions)[] = ['color', 'depth', 'stencil'];

export function readClearValues(out: WritableClearValues, target: RenderTarget, options: ClearOptions): ClearValues {
  const { subject, colorFormats, depthFormat } = target;
  checkOptions(subject, options, clearKeys);
  const { color = keepAll.colors, depth, stencil } = options;
  const single = typeof color[0] === 'number';
  out.colors.length = single ? colorFormats.length || 1 : color.length;
  for (let index = 0; index < out.colors.length; index++) {
    const values = (out.colors[index] = (single ? color : color[index]) as ArrayLike<number> | undefined);
    if (!values) continue;
    const format = colorFormats[index] ?? fail('target/attachment', subject, `it has no colour attachment ${index}.`);
    checkNumbers(subject, 'clear.color', values, 4);
    if (!isInteger(format)) continue;
    const min = format.kind === 'sint' ? -(2 ** (format.bits - 1)) : 0;
    for (let i = 0; i < 4; i++) checkInteger(subject, 'clear.color', values[i], min, min + 2 ** format.bits - 1);
  }
  if (depth !== undefined) {
    if (!depthFormat) fail('target/no-depth', subject, 'it has no depth to clear. Add depth: "depth24plus".');
    checkNumber(subject, 'clear.depth', depth, 0, 1);
  }
  if (stencil !== undefined) {
    if (!depthFormat?.stencil) {
      fail('target/no-stencil', subject, 'it has no stencil to clear. Use depth: "depth24plus-stencil8".');
    }
    checkInteger(subject, 'clear.stencil', stencil, 0, 255);
  }
  out.depth = depth;
  out.stencil = stencil;
  return out;
}
