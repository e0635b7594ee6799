// What every contender draws with.

export const size = 256;

/** Numbers from 0 to 1 that follow from a name. */
function numbers(name, length) {
  let state = [...name].reduce((seed, letter) => Math.imul(seed, 31) + letter.charCodeAt(0), 0);
  return Array.from({ length }, () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  });
}

export function uniformValues(name, isFloat, length) {
  if (/resolution$/i.test(name)) return [size, size, 1, 1].slice(0, length);
  return numbers(name, length).map((number) => (isFloat ? 0.1 + 0.9 * number : 8));
}

export const noise = Uint8Array.from(numbers('noise', 4 * size * size), (number) => 256 * number);

const cells = 96;
export const gridVertices = 6 * cells * cells;

/** A vec4 for each vertex of a grid of triangles. `position` covers 0 to 1, and any other name gets smooth waves. */
export function attributeValues(name) {
  const waves = numbers(name, 8);
  const values = new Float32Array(4 * gridVertices);
  for (let vertex = 0; vertex < gridVertices; vertex++) {
    const cell = Math.floor(vertex / 6);
    const x = ((cell % cells) + [0, 1, 0, 0, 1, 1][vertex % 6]) / cells;
    const y = (Math.floor(cell / cells) + [0, 0, 1, 1, 0, 1][vertex % 6]) / cells;
    const wave = (i) => 0.5 + 0.5 * Math.sin(9 * (waves[i] * x + waves[i + 4] * y) + i);
    values.set(name === 'position' ? [x, y, 0, 1] : [0, 1, 2, 3].map(wave), 4 * vertex);
  }
  return values;
}
