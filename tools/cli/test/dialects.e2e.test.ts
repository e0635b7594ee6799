import { encodePng, pixelAt, readPng } from '@biprism/capture';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

const toy = (value) => `void mainImage(out vec4 c, in vec2 p) { vec2 uv = p / iResolution.xy; c = ${value}; }`;
/** Red above blue. */
const flag = encodePng({ width: 1, height: 2, data: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) });

/** The pixels of one column from the top, alike on both backends. */
async function render(files, line) {
  const { run, path } = workspace(files);
  const { status, stderr } = run(`render ${line} --size 1x2 --backend both -o a.png`);
  expect(status, stderr).toBe(0);
  const [image, other] = await Promise.all(['webgl2', 'webgpu'].map((name) => readPng(path(`a.${name}.png`))));
  expect(other).toEqual(image);
  return [0, 1].map((y) => pixelAt(image, 0, y).join());
}

test("a folder's Shadertoys and transitions are checked, and what others include is not", () => {
  const { run } = workspace({
    'toys/image.glsl': toy('shade()'),
    'toys/common.glsl': 'vec4 shade() { return vec4(iTime); }',
    'toys/fade.glsl': 'vec4 transition(vec2 uv) { return getToColour(uv); }',
    'toys/part.glsl': toy('tint'),
    'toys/whole.frag':
      'uniform vec3 iResolution; uniform vec4 tint;\n#include "part.glsl"\nvoid main() { mainImage(gl_FragColor, vec2(0)); }',
  });
  const { status, stdout } = run('check toys --format json');
  const { files, diagnostics } = JSON.parse(stdout);
  expect(files.map(({ path, ok }) => `${path} ${ok}`)).toEqual([
    'toys/fade.glsl false',
    'toys/image.glsl true',
    'toys/whole.frag true',
  ]);
  expect([status, diagnostics[0].notes]).toEqual([1, [expect.stringContaining('getToColor')]]);
});

test('the flags and the config file state a dialect and a prelude', () => {
  const { run, write } = workspace({
    'app/a.frag': toy('tint'),
    'app/host.glsl': 'uniform vec4 tint;',
  });
  expect(run('check app').status).toBe(1);
  expect(run('check app --prelude app/host.glsl').status).toBe(0);
  expect(run('check app --prelude app/host.glsl --dialect plain').status).toBe(1);
  expect(run('check app --prelude gone.glsl')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('gone.glsl'),
  });
  expect(run('check app --dialect unity').status).toBe(2);
  write('app/biprism.config.json', '{ "prelude": "host.glsl", "dialect": "plain" }');
  expect(run('check app --config app/biprism.config.json').status).toBe(1);
  expect(run('check app --config app/biprism.config.json --dialect shadertoy').status).toBe(0);
  write('app/host.glsl', 'uniform vec4 other;');
  expect(run('check app --config app/biprism.config.json --dialect shadertoy').status).toBe(1);
});

test('render plays a Shadertoy with its buffers, Common and images', async () => {
  const files = {
    'image.frag': toy('vec4(texture(iChannel1, uv).rgb + vec3(0, texture(iChannel0, uv).x / 255.0, 0), 0)'),
    'buffer-a.frag': toy('texture(iChannel2, uv) + STEP * iTime'),
    'common.glsl': '#define STEP 10.0',
    'flag.png': flag,
    'u.json': '{ "iChannel1": "flag.png", "A": { "iChannel2": "A" } }',
  };
  // Three frames 1/60 s apart, whose times add up to 6.1 s.
  const line = 'image.frag buffer-a.frag common.glsl --uniforms u.json --frames 3 --time 2.05';
  expect(await render(files, line)).toEqual(['255,61,0,255', '0,61,255,255']);
});

test('render plays a transition, and ISF with the images that it imports', async () => {
  const fade = 'vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress); }';
  const uniforms = '{ "to": "flag.png" }';
  expect(
    await render({ 'fade.glsl': fade, 'flag.png': flag, 'u.json': uniforms }, 'fade.glsl --uniforms u.json --time 0.2'),
  ).toEqual(['51,0,0,255', '0,0,51,255']);
  const isf =
    '/*{ "INPUTS": [], "IMPORTED": { "map": { "PATH": "flag.png" } } }*/ void main() { gl_FragColor = IMG_THIS_PIXEL(map); }';
  expect(await render({ 'fx/a.fs': isf, 'fx/flag.png': flag }, 'fx/a.fs')).toEqual(['255,0,0,255', '0,0,255,255']);
});
