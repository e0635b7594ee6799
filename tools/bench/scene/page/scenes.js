// Every scene, once, as plain data that each contender builds through its own API.
//
//   shapes    MeshData, so that all draw the same vertices
//   surfaces  { color, opacity, texels }
//   objects   { shape, surface, position, scale, parent, turn, velocity }, parents first. One with no shape is a group.
//             `turn` is radians a frame about its own y; with a `velocity` it bounces within ±`room`.
//   churn     { count, spares }: each frame, so many objects trade places with the spare of the same index
//   camera    { distance, far, sway }: it looks down −z, and swings by `sway` along x
//   shadows   the sun casts them, from every object on every object
//   lamps     white point lights, each { position, range, intensity }
//   allInView nothing ever leaves the view, so a tuned peer need not cull
import { box, cone, cylinder, sphere, torus } from '@biprism/mesh';

const list = (length, make) => Array.from({ length }, (_, index) => make(index));
const fraction = (index, step) => ((index + 1) * step) % 1;

let seed = 1;
/** From −1 to 1, and the same in every page. */
const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x3fffffff - 1;
const within = (sizes) => sizes.map((size) => size * random());

const colorOf = (index) => [0.414, 0.732, 0.236].map((step) => 0.1 + 0.9 * fraction(index, step));
const colors = (count, more) => list(count, (index) => ({ color: colorOf(index), ...more }));
const boxes = (count) =>
  list(count, (index) => {
    const [width, height, depth] = [0.618, 0.755, 0.57].map((step) => 0.3 + 0.3 * fraction(index, step));
    return box({ width, height, depth });
  });

export const textureSize = 16;
/** Checks in two shades of one colour, as sRGB bytes. */
function checks(index) {
  const texel = (at) => {
    const shade = ((at >> 2) ^ ((at / textureSize) >> 2)) & 1 ? 255 : 200;
    return [...colorOf(index).map((channel) => shade * channel ** (1 / 2.2)), 255];
  };
  return { color: [1, 1, 1], texels: Uint8Array.from(list(textureSize ** 2, texel).flat()) };
}

/** Every pairing of shape and surface comes up, in no helpful order. */
const dressed = (index, shapes = 8, surfaces = 8) => ({
  shape: index % shapes,
  surface: Math.floor(index / shapes) % surfaces,
});

/** The middle of a cell, in a square of `count` cells. */
function cell(index, count, spacing = 1) {
  const side = Math.ceil(Math.sqrt(count));
  return [(index % side) - side / 2 + 0.5, Math.floor(index / side) - side / 2 + 0.5, 0].map((at) => at * spacing);
}

/** A camera that sees a square of this side whole. */
const facing = (side, sway = 0) => ({ distance: 1.3 * side, far: 3 * side, sway });

const wall = (count, more, kinds = 8) => ({
  shapes: boxes(kinds),
  surfaces: colors(kinds),
  objects: list(count, (i) => ({ ...dressed(i, kinds, kinds), position: cell(i, count), ...more?.(i) })),
  camera: facing(Math.sqrt(count)),
  allInView: true,
});

const swarm = (count, room, surfaces, side) => ({
  shapes: boxes(8),
  surfaces,
  objects: list(count, (i) => ({
    ...dressed(i, 8, surfaces.length),
    position: within(room),
    velocity: within([0.2, 0.2, 0.2]),
  })),
  room,
  camera: facing(side),
});

function limbs() {
  const link = (i) => (i % 16 === 0 ? { position: cell(i / 16, 500, 4) } : { position: [0.2, 0.2, 0], parent: i - 1 });
  return { ...wall(8000, (i) => ({ ...link(i), turn: 0.01 + 0.005 * random() })), camera: facing(96) };
}

function churn() {
  const spare = (i) => ({ ...dressed(i + 11), position: cell(i, 10_000).map((at) => at + 0.3) });
  return { ...wall(10_000), churn: { count: 300, spares: list(10_000, spare) } };
}

/** Still scenery, vehicles of four parts whose rotor turns, and some glass, under a camera that sees a part of it. */
function mixed() {
  const round = { segments: 8 };
  const shapes = [...boxes(8), sphere(round), cylinder(round), cone(round), torus({ ...round, tubeSegments: 4 })];
  const surfaces = [...colors(12), ...list(12, checks), ...colors(2, { opacity: 0.5 })];
  const room = [60, 40, 12];
  const objects = [];
  const part = (more) => objects.push({ ...dressed(objects.length, 12, 24), ...more }) - 1;
  for (let i = 0; i < 4000; i++) part({ position: within(room), scale: 0.8 + 0.3 * random() });
  for (let i = 0; i < 500; i++) {
    const parent = objects.push({ position: within(room), velocity: within([0.2, 0.1, 0.05]) }) - 1;
    part({ parent, position: [0, 0, 0] });
    part({ parent, position: [0.9, 0, 0], scale: 0.6, ...(i % 2 && { surface: 24 + (i % 4 === 1) }) });
    part({ parent: part({ parent, position: [0, 0.8, 0], scale: 0.5, turn: 0.1 }), position: [1.5, 0, 0] });
  }
  return { shapes, surfaces, objects, room, camera: facing(64, 25) };
}

/**
 * Instances with no objects: `write` fills in their matrices. The camera sees 10,000 of them, from all over the array,
 * as more would be smaller than a pixel.
 */
function bulk(count, shape) {
  const places = new Float32Array(2 * count);
  for (let i = 0; i < count; i++) places.set(cell((i * 7919) % count, count).slice(0, 2), 2 * i);
  function write(matrices, frame) {
    const [cos, sin] = [Math.cos(frame / 10), Math.sin(frame / 10)];
    for (let i = 0, at = 0; i < count; i++, at += 16) {
      matrices[at] = matrices[at + 5] = cos;
      matrices[at + 1] = sin;
      matrices[at + 4] = -sin;
      matrices[at + 10] = matrices[at + 15] = 1;
      matrices[at + 12] = places[2 * i] + sin;
      matrices[at + 13] = places[2 * i + 1] + cos;
    }
  }
  return { shapes: [shape], surfaces: colors(1), objects: [], camera: facing(100), count, write };
}

const triangle = {
  attributes: {
    position: { size: 3, data: Float32Array.of(-0.4, -0.3, 0, 0.4, -0.3, 0, 0, 0.5, 0) },
    normal: { size: 3, data: Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1) },
  },
  commands: [{ primitive: 'triangles', indices: Uint16Array.of(0, 1, 2) }],
};

const spin = () => ({ turn: 0.01 });

/** Boxes that stand out of their wall by different amounts, so that they shade one another. */
const relief = (more) => ({
  ...wall(2000, (i) => ({ position: cell(i, 2000).with(2, 1.5 * random()), ...more?.(i) })),
  shadows: true,
});

const lamps = list(500, (i) => ({ position: cell(i, 500, 2).with(2, 1), range: 2.5, intensity: 0.15 }));

export const scenes = {
  moving: () => wall(10_000, spin),
  static: () => ({ ...wall(10_000), camera: facing(100, 2) }),
  distinct: () => wall(2000, (i) => ({ ...spin(), surface: i }), 2000),
  roam: () => swarm(20_000, [108, 108, 20], colors(8), 100),
  limbs,
  churn,
  blended: () => ({ ...swarm(5000, [32, 32, 5], colors(8, { opacity: 0.5 }), 70), allInView: true }),
  textures: () => ({ ...swarm(3000, [25, 25, 4], list(300, checks), 55), allInView: true }),
  mixed,
  casters: () => relief(spin),
  'still-casters': relief,
  lamps: () => ({ ...wall(2000), lamps, camera: facing(46, 0.5) }),
  crowd: () => wall(500, undefined, 1),
  scaling: () => wall(100_000, spin),
  'bulk-10k': () => bulk(10_000, boxes(1)[0]),
  'bulk-1m': () => bulk(1_000_000, triangle),
};
