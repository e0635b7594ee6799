import { createDevice } from '@biprism/device';
import { webgl2 } from '@biprism/webgl2';
import { webgpu } from '@biprism/webgpu';
import { afterAll, expect, test, vi } from 'vitest';
import { commands } from 'vitest/browser';

export const backends = { webgl2, webgpu };
export const backendNames = Object.keys(backends);

export const black = [0, 0, 0, 1];
export const red = [1, 0, 0, 1];
export const green = [0, 1, 0, 1];
export const blue = [0, 0, 1, 1];

const programs = new Map();

/** Compiles desktop GLSL 3.30. The fragment stage's first output, `color`, is declared unless it has its own. */
export async function compile(vertex, fragment) {
  const output = /\bout /.test(fragment) ? '' : 'out vec4 color;';
  const sources = { 'test.vert': `#version 330\n${vertex}`, 'test.frag': `#version 330\n${output}\n${fragment}` };
  const key = JSON.stringify(sources);
  if (!programs.has(key)) programs.set(key, await commands.compileGlsl(sources));
  return programs.get(key);
}

/** With a count of 3, covers the viewport at the depth `z`, counter-clockwise. */
export const cover = `
  uniform float z;
  void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, z, 1); }`;

export const paint = 'uniform vec4 paint = vec4(1); void main() { color = paint; }';

const letters = { '0,0,0': '.', '255,0,0': 'R', '0,255,0': 'G', '0,0,255': 'B', '255,255,0': 'Y', '255,255,255': 'W' };

/** RGBA pixels, bottom row first, as lines of letters the way they look: the top row comes first. */
export function sketch(pixels, width) {
  const rows = [];
  for (let start = 0; start < pixels.length; start += width * 4) {
    const row = Array.from({ length: width }, (_, x) => pixels.subarray(start + x * 4, start + x * 4 + 3).join());
    rows.unshift(row.map((rgb) => letters[rgb] ?? `(${rgb})`).join(''));
  }
  return rows;
}

export function expectClose(actual, expected, tolerance) {
  const snapped = Array.from(actual, (value, i) => (Math.abs(value - expected[i]) <= tolerance ? expected[i] : value));
  expect(snapped).toEqual(Array.from(expected));
}

function toolsFor(device) {
  const run = (options, draws, clear) => {
    const target = device.createRenderTarget({ depth: 'depth24plus-stencil8', ...options });
    const record = typeof draws === 'function' ? draws : (pass) => [draws].flat().forEach((draw) => pass.draw(draw));
    device.render({ target, clear: { color: black, depth: 1, stencil: 0, ...clear } }, record);
    return target.read().finally(() => target.dispose());
  };
  return {
    device,
    pipeline: async (vertex, fragment, state) =>
      device.createPipeline({ program: await compile(vertex, fragment), ...state }),
    /** One float stream, such as `floats({ position: 'float32x2' }, [0, 1, …])`. */
    floats: (layout, values) => device.createVertexArray({ streams: [{ layout, data: new Float32Array(values) }] }),
    /** Draws over black, and gives the sketch. */
    sketch: async (width, height, draws, clear) => sketch(await run({ width, height }, draws, clear), width),
    /** Draws into a float target, and gives its numbers. */
    values: async (width, height, draws, clear, color = 'rgba32float') => [
      ...(await run({ width, height, color }, draws, clear)),
    ],
  };
}

const devices = {};
afterAll(() => Object.values(devices).forEach((device) => device.dispose()));

/** Runs a test on each backend. It fails where a backend is missing, or the browser reports an error. */
export function onBoth(name, body) {
  test.each(backendNames)(`${name} (%s)`, async (backend) => {
    const device = (devices[backend] ??= await createDevice({ backends, backend }));
    try {
      await body(toolsFor(device));
    } finally {
      await device.finish();
    }
  });
}

/** Runs a test on each backend with a device of its own, on a canvas of 4 × 1 pixels. `errors` is what `onError` got. */
export function onFresh(name, options, body) {
  test.each(backendNames)(`${name} (%s)`, async (backend) => {
    const errors = [];
    const canvas = Object.assign(document.createElement('canvas'), { width: 4, height: 1 });
    const device = await createDevice({
      canvas,
      backends,
      backend,
      onError: (error) => errors.push(error),
      ...options,
    });
    try {
      await body({ ...toolsFor(device), backend, canvas, errors });
      await device.finish();
    } finally {
      vi.restoreAllMocks();
      device.dispose();
    }
  });
}

/** Notes each call of some real methods as `[name, ...arguments]`. Descriptors are copied, as a backend reuses them. */
export function watch(prototype, ...names) {
  const calls = [];
  const copy = (value) => (value?.constructor === Object ? JSON.parse(JSON.stringify(value)) : value);
  for (const name of names) {
    const real = prototype[name];
    vi.spyOn(prototype, name).mockImplementation(function (...given) {
      calls.push([name, ...given.map(copy)]);
      return real.apply(this, given);
    });
  }
  return calls;
}

/** The canvas as the page sees it. */
export function shown(canvas) {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  context.drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, canvas.width, canvas.height).data;
}

/** A program that no browser takes, as its code names something that does not exist. */
export function spoil(program, name) {
  const add = (stages, code) => Object.fromEntries(Object.entries(stages).map(([stage, own]) => [stage, own + code]));
  const wgsl = add(program.wgsl, '\nfn spoilt() -> f32 { return nowhere; }');
  return { ...program, name, wgsl, glsl: add(program.glsl, '\nfloat spoilt() { return nowhere; }') };
}
