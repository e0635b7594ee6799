// What both APIs must draw on a canvas of 4 × 4 pixels, worked out from OpenGL's rules.
import { expect } from 'vitest';
import { commands } from 'vitest/browser';

export const size = 4;

/** The module that `biprism build` would write. */
export async function load(target, sources) {
  const code = await commands.compileGlsl(sources, { target, asModule: true });
  return import(/* @vite-ignore */ URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
}

/** The canvas as it is shown: each pixel's red, green and blue against `expected(x, y)`, with y from the bottom. */
export function expectPicture(canvas, expected) {
  const context = new OffscreenCanvas(size, size).getContext('2d');
  context.drawImage(canvas, 0, 0);
  const { data } = context.getImageData(0, 0, size, size);
  for (let index = 0; index < size * size; index++) {
    const [x, y] = [index % size, size - 1 - Math.floor(index / size)];
    const near = expected(x, y).map((level) => expect.closeTo(255 * level, -0.5));
    expect([...data.subarray(4 * index, 4 * index + 3)], `at ${x}, ${y}`).toEqual(near);
  }
}

/** Two counter-clockwise triangles, or clockwise ones if `left` is the greater. */
const quad = (left, right, bottom, top, z) =>
  [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, bottom],
    [right, top],
    [left, top],
  ].flatMap((xy) => [...xy, z]);

const vertex = `#version 330
  layout(location = 3) in vec3 position;
  out vec3 place;
  void main() { place = position; gl_Position = vec4(position, 1.0) * 2.0; }`;
const fragment = (color, globals = '') => `#version 450
  ${globals}
  in vec3 place;
  out vec4 color;
  void main() { color = vec4(${color}, 1.0); }`;
const whole = quad(-1, 1, -1, 1, 0);

/** Back faces are culled unless `bothSides`, and depth is tested with LESS. */
export const pictures = [
  {
    name: 'is upright, and culls clockwise triangles',
    sources: { 'a.vert': vertex, 'a.frag': fragment('1, 0, 0') },
    positions: [...quad(-1, 0, 0, 1, 0), ...quad(1, 0, -1, 1, 0)],
    expected: (x, y) => [Number(x < 2 && y >= 2), 0, 0],
  },
  {
    name: 'tells front faces',
    sources: { 'a.vert': vertex, 'a.frag': fragment('gl_FrontFacing, !gl_FrontFacing, 0') },
    positions: [...quad(-1, 0, -1, 1, 0), ...quad(1, 0, -1, 1, 0)],
    bothSides: true,
    expected: (x) => (x < 2 ? [1, 0, 0] : [0, 1, 0]),
  },
  {
    name: 'clips depth at -1 and 1, and keeps the nearest',
    sources: { 'a.vert': vertex, 'a.frag': fragment('gl_FragCoord.z, gl_FragCoord.w, 0') },
    positions: [
      ...quad(-1, 0, -1, 1, -0.5),
      ...quad(-1, 1, -1, 0, 0.5),
      ...quad(-1, 1, -1, 1, -1.1),
      ...quad(-1, 1, -1, 1, 1.1),
    ],
    expected: (x, y) => (x < 2 ? [0.25, 0.5, 0] : y < 2 ? [0.75, 0.5, 0] : [0, 0, 0]),
  },
  {
    name: 'counts gl_FragCoord from the bottom left, also with no vertex stage',
    sources: {
      'a.frag': 'varying vec2 uv; void main() { gl_FragColor = vec4(gl_FragCoord.xy / 4.0, uv.y, 1.0); }',
    },
    expected: (x, y) => [(x + 0.5) / 4, (y + 0.5) / 4, (y + 0.5) / 4],
  },
  {
    name: 'takes derivatives upwards',
    sources: { 'a.vert': vertex, 'a.frag': fragment('dFdy(place.y), dFdyFine(gl_FragCoord.y), dFdx(place.x)') },
    positions: whole,
    expected: () => [0.5, 1, 0.5],
  },
  {
    name: 'reads a texture’s first row at v = 0',
    sources: {
      'a.vert': vertex,
      'a.frag': fragment('texture(albedo, place.xy * 0.5 + 0.5).rgb', 'layout(binding = 2) uniform sampler2D albedo;'),
    },
    positions: whole,
    texels: [255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255],
    expected: (x, y) =>
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
        [1, 1, 1],
      ][2 * (y >> 1) + (x >> 1)],
  },
  {
    name: 'reads blocks and loose uniforms from both stages',
    sources: {
      'a.vert': `#version 450
        struct Pose { vec2 shift; float length; };
        layout(binding = 4) uniform Scene { float levels[2]; mat2 turn; bool on; } scene;
        uniform Pose pose;
        layout(location = 3) in vec3 position;
        out vec3 place;
        void main() { place = position; gl_Position = vec4(scene.turn * position.xy + pose.shift, 0.0, 1.0); }`,
      'a.frag': fragment(
        'scene.levels[1], scene.on, pose.length',
        `struct Pose { vec2 shift; float length; };
        layout(binding = 4) uniform Scene { float levels[2]; mat2 turn; bool on; } scene;
        uniform Pose pose;`,
      ),
    },
    // A quarter turn takes the right half to the top, and the shift lowers it by a pixel.
    positions: quad(0, 1, -1, 1, 0),
    blocks: { Scene: { levels: [0.1, 0.6], turn: [0, 1, -1, 0], on: true } },
    uniforms: { pose: { shift: [0, -0.5], length: 0.2 } },
    expected: (_, y) => (y === 1 || y === 2 ? [0.6, 1, 0.2] : [0, 0, 0]),
  },
];
