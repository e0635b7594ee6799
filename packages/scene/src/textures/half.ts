import { toHalf } from '@biprism/device/backend';

export const halfOne = 0x3c00;
const largestHalf = 0x7bff;

/** One infinity or NaN would spread through every filter that meets it, so they become the largest value and 0. */
export function finiteHalf(bits: number): number {
  if ((bits & 0x7c00) !== 0x7c00) return bits;
  return bits & 0x3ff ? 0 : (bits & 0x8000) | largestHalf;
}

export const toFiniteHalf = (value: number): number => finiteHalf(toHalf(value));
