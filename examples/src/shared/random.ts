/** Gives a function whose numbers look random, from `min` up to `max`, and are the same on every run. */
export function seededRandom(seed = 1): (min?: number, max?: number) => number {
  let state = seed;
  return (min = 0, max = 1) => {
    // A counter, scrambled until each of its bits has touched every other.
    let bits = (state = (state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return min + ((max - min) * ((bits ^ (bits >>> 16)) >>> 0)) / 2 ** 32;
  };
}
