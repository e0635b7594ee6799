/** The number with the fewest digits that is the same 32-bit float. */
export function shortest(value: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 1e6) return value + 0;
  // Where fewer than six digits do, the rest of the six are zeros.
  for (let digits = 6; digits < 10; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
  return value;
}
