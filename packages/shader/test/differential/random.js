/** Random choices that depend on the seed alone. */
export function createRandom(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d);
  function bits() {
    let x = (state = (state + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
    x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
    return (x ^ (x >>> 15)) >>> 0;
  }
  const below = (limit) => bits() % limit;
  const between = (least, most) => least + below(most - least + 1);
  const fraction = () => bits() / 2 ** 32;

  /** Tries `[weight, make]` pairs in a weighted order, until one makes something. */
  function first(...choices) {
    const drawn = choices.filter(([weight]) => weight > 0).map(([weight, make]) => [fraction() ** (1 / weight), make]);
    for (const [, make] of drawn.sort((a, b) => b[0] - a[0])) {
      const made = make();
      if (made) return made;
    }
    return undefined;
  }

  return {
    bits,
    below,
    between,
    first,
    chance: (share) => fraction() < share,
    pick: (list) => (list.length > 0 ? list[below(list.length)] : undefined),
    several: (least, most, make) => times(between(least, most), make),
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
