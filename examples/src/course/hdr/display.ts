import { amber, linear, rose, slate, teal } from '../../shared/palette.js';

const [black, warm] = [
  [0, 0, 0],
  [1, 0.85, 0.65],
];
const times = (color: readonly number[], factor: number): number[] => color.map((value) => value * factor);

/** Each is four times as bright as the one on its left. */
export const lamps = Array.from({ length: 6 }, (_, i) => ({
  position: [1.3 * (i - 2.5), 3.4, 1.8],
  color: times(warm, 0.25 * 4 ** i),
}));

/** Each fills one copy of the shader's block: glaze, gold, clay, the slab, and a bulb for each lamp. */
export const materials = [
  { albedo: linear(teal), gloss: [0.08, 0.08, 0.08], shininess: 200, emission: black },
  { albedo: times(linear(amber), 0.25), gloss: times(linear(amber), 0.8), shininess: 24, emission: black },
  { albedo: linear(rose), gloss: black, shininess: 1, emission: black },
  { albedo: linear(slate), gloss: [0.01, 0.01, 0.01], shininess: 40, emission: black },
  ...lamps.map(({ color }) => ({ albedo: black, gloss: black, shininess: 1, emission: color })),
];

interface Thing {
  shape: 'ball' | 'slab';
  material: number;
  center: number[];
  size: number[];
}

const ball = (material: number, center: number[], width: number): Thing => ({
  shape: 'ball',
  material,
  center,
  size: [width, width, width],
});

export const things: Thing[] = [
  ...lamps.flatMap(({ position }, i) => [
    ball(4 + i, position, 0.26),
    ...[0, 1, 2].map((row) => ball(row, [position[0], 0.5, 1.35 * (row - 1)], 1)),
  ]),
  { shape: 'slab', material: 3, center: [0, -0.1, 0], size: [8.2, 0.2, 4.4] },
];
