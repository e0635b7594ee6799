const powersOfTen = /* @__PURE__ */ Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The number with the fewest digits that is the same 32-bit float. */
export function shortest(value: number): number {
  const [float, before] = [Math.fround(value), Math.floor(Math.log10(Math.abs(value) || 1)) + 1];
  // Where fewer than six digits do, the rest of the six are zeros.
  for (let digits = 6; digits < 10; digits++) {
    // These powers are exact, and so the quotient is the number that its digits spell.
    const power = powersOfTen[digits - before];
    const short = power ? Math.round(value * power) / power : Number(value.toPrecision(digits));
    if (Math.fround(short) === float) return short + 0;
  }
  return value;
}
