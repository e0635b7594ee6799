import { DeviceError, Uniforms, VertexLayout, createDevice } from '@biprism/device';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { backendNames, backends, compile, cover, paint, sketch } from './harness.js';

const programs = {};
const devices = {};

beforeAll(async () => {
  programs.plain = await compile(cover, paint);
  programs.rich = await compile(
    'in vec2 position; in int id; uniform vec3 lightPos; void main() { gl_Position = vec4(position, id, lightPos.x); }',
    'uniform sampler2D map; uniform Tint { vec4 tint; }; uniform int n; void main() { color = n * tint * texture(map, vec2(0)); }',
  );
  for (const backend of backendNames) devices[backend] = await createDevice({ backends, backend });
});
afterAll(() => Object.values(devices).forEach((device) => device.dispose()));

const pixel = { width: 1, height: 1 };
const rich = (values) => new Uniforms(programs.rich, values, { label: 'Material "floor"' });
const vertexArray = (device, layout = { position: 'float32x2', id: 'sint32' }, stream = {}) =>
  device.createVertexArray({ streams: [{ layout, data: new Float32Array(9), ...stream }], label: 'quad' });

function draw(device, options, state, pass = {}) {
  const pipeline = device.createPipeline({ program: programs.plain, ...state });
  device.render(pass, (open) => open.draw({ pipeline, count: 3, ...options }));
}

function drawRich(device, options, pass) {
  const uniforms = rich({ map: device.createTexture(pixel) });
  draw(device, { vertices: vertexArray(device), uniforms, ...options }, { program: programs.rich }, pass);
}

const into = (device, options) => ({ target: device.createRenderTarget({ ...pixel, label: 'small', ...options }) });
const indices = (device, ...list) => device.createIndexBuffer({ data: new Uint16Array(list) });

// Each row: the code, a part of the message, and the misuse.
const cases = [
  ['option/unknown', 'no option "depthtest". Did you mean "depthTest"?', (d) => draw(d, {}, { depthtest: 'less' })],
  ['option/unknown', 'Did you mean "instances"?', (d) => draw(d, { instance: 2 })],
  ['option/invalid', 'depthTest cannot be "lequal"', (d) => draw(d, {}, { depthTest: 'lequal' })],
  ['option/range', 'count must be a whole number from 0 to 2147483647, but is 1.5', (d) => draw(d, { count: 1.5 })],
  ['option/range', 'depthRange[1] must be a finite number from 0 to 1', (d) => draw(d, {}, { depthRange: [0, 2] })],
  [
    'program/invalid',
    'needs a compiled program, but got string',
    (d) => d.createPipeline({ program: 'void main(){}' }),
  ],
  ['program/format', 'has format 99', (d) => d.createPipeline({ program: { ...programs.plain, format: 99 } })],
  ['buffer/data', 'must be a typed array', (d) => d.createBuffer({ data: [1, 2] })],
  [
    'buffer/range',
    'bytes 4 to 12 pass its size of 8',
    (d) => d.createBuffer({ size: 8 }).write(new Float32Array(2), 4),
  ],
  ['buffer/alignment', 'bytes 2 to 4', (d) => d.createBuffer({ size: 8 }).write(new Uint16Array(1), 2)],
  ['indices/type', 'Uint16Array', (d) => indices(d, 0).write(new Uint32Array(1))],
  ['vertex/format', '"vec3" is no vertex format', () => new VertexLayout({ a: 'vec3' })],
  ['vertex/alignment', 'multiples of 4', () => new VertexLayout({ a: { format: 'float32', offset: 2 } })],
  ['vertex/record', '"a" takes 2 numbers, but has 1', () => new VertexLayout({ a: 'float32x2' }).pack([{ a: 1 }])],
  ['vertex/stream', 'either data or a buffer', (d) => d.createVertexArray({ streams: [{ layout: { a: 'float32' } }] })],
  [
    'vertex/duplicate',
    '"a" and "b"',
    (d) => vertexArray(d, { a: { format: 'float32', location: 1 }, b: { format: 'float32', location: 1 } }),
  ],
  [
    'vertex/missing',
    'Did you mean "postion"?',
    (d) => drawRich(d, { vertices: vertexArray(d, { postion: 'float32x2' }) }),
  ],
  [
    'vertex/type',
    '"id" is an int input',
    (d) => drawRich(d, { vertices: vertexArray(d, { position: 'float32', id: 'uint8' }) }),
  ],
  ['draw/count', 'Give it a count', (d) => draw(d, { count: undefined })],
  ['draw/range', 'reads vertex 3, but there are 3', (d) => drawRich(d, { first: 1 })],
  [
    'draw/range',
    'reads vertex 4, but there are 3',
    (d) => drawRich(d, { indices: indices(d, 0, 1, 2), baseVertex: 2 }),
  ],
  ['draw/range', 'reads vertex -1', (d) => drawRich(d, { indices: indices(d, 0, 1, 2), baseVertex: -1 })],
  ['draw/range', 'reads indices up to 3', (d) => drawRich(d, { indices: indices(d, 0, 1) })],
  [
    'draw/range',
    'has data for 3',
    (d) => drawRich(d, { vertices: vertexArray(d, undefined, { divisor: 1 }), instances: 4 }),
  ],
  ['draw/no-indices', 'Use first', (d) => drawRich(d, { baseVertex: 1 })],
  ['draw/uniforms', 'new Uniforms', (d) => draw(d, { uniforms: { z: 1 } })],
  [
    'uniform/unknown',
    'Material "floor": no uniform "lightPoss" in test.vert + test.frag. Did you mean "lightPos"?',
    () => rich({ lightPoss: [0, 0, 0] }),
  ],
  ['uniform/size', '"lightPos" is vec3, which takes 3 numbers, but got 4', () => rich({ lightPos: [0, 0, 0, 1] })],
  ['uniform/type', '"n" is int, which cannot hold the number 0.5', () => rich({ n: 0.5 })],
  ['uniform/type', '"map" is a sampler', () => rich({ map: 0 })],
  ['uniform/alignment', 'multiple of 256', (d) => rich({ Tint: { buffer: d.createBuffer({ size: 64 }), offset: 16 } })],
  ['uniform/range', 'needs bytes 0 to 16', (d) => rich({ Tint: d.createBuffer({ size: 8 }) })],
  ['uniform/bound', 'bound to a buffer', (d) => rich({ Tint: d.createBuffer({ size: 16 }), tint: [0, 0, 0, 0] })],
  ['uniform/program', 'another program', (d) => draw(d, { uniforms: rich() })],
  ['sampler/unset', 'sampler "map"', (d) => drawRich(d, { uniforms: rich() })],
  ['sampler/type', 'is cube rgba8unorm', (d) => rich({ map: d.createTexture({ ...pixel, type: 'cube' }) })],
  [
    'sampler/compare',
    'no shadow sampler',
    (d) => rich({ map: d.createTexture({ ...pixel, sampler: { compare: 'less' } }) }),
  ],
  [
    'sampler/filter',
    'cannot filter depth24plus',
    (d) => rich({ map: d.createTexture({ ...pixel, format: 'depth24plus', sampler: { filter: 'linear' } }) }),
  ],
  ['sampler/anisotropy', 'linear', (d) => d.createSampler({ anisotropy: 4, filter: 'nearest' })],
  [
    'sampler/feedback',
    'while the pass draws into it',
    (d, pass = into(d)) => drawRich(d, { uniforms: rich({ map: pass.target.colors[0] }) }, pass),
  ],
  ['texture/format', '"rgb8unorm" is no texture format', (d) => d.createTexture({ ...pixel, format: 'rgb8unorm' })],
  ['texture/size', 'take 4 numbers, but data has 3', (d) => d.createTexture({ ...pixel, data: new Uint8Array(3) })],
  [
    'texture/size',
    'as 6 of 1×1, but got 1 of 1×1',
    (d) => d.createTexture({ type: 'cube', layers: 6, data: new ImageData(1, 1) }),
  ],
  [
    'texture/data',
    'takes a Uint8Array, not a Float32Array',
    (d) => d.createTexture({ ...pixel, data: new Float32Array(4) }),
  ],
  ['texture/mipmaps', 'mipmaps: true', (d) => d.createTexture({ width: 2, height: 2 }).generateMipmaps()],
  ['texture/depth', 'cannot be read back', (d) => d.createTexture({ ...pixel, format: 'depth32float' }).read()],
  ['target/no-depth', 'Render target "small" has none', (d) => draw(d, {}, { depthTest: 'less' }, into(d))],
  ['target/no-stencil', 'depth24plus-stencil8', (d) => draw(d, {}, { stencil: {} }, into(d, { depth: 'depth24plus' }))],
  ['target/output-type', 'attachment 0 is r8uint', (d) => draw(d, {}, {}, into(d, { color: 'r8uint' }))],
  ['target/samples', 'r32float cannot be multisampled', (d) => into(d, { color: 'r32float', samples: 4 })],
  ['target/size', 'it is 1×1, but Texture is 2×2', (d) => into(d, { color: d.createTexture({ width: 2, height: 2 }) })],
  ['pass/open', 'inside a pass', (d) => d.render({}, () => d.render({}))],
  [
    'pass/ended',
    'without await',
    (d, kept = []) => {
      d.render({}, (pass) => kept.push(pass));
      kept[0].draw({});
    },
  ],
  [
    'resource/disposed',
    'Vertex array "quad": it was disposed',
    (d, vertices = vertexArray(d)) => {
      vertices.dispose();
      drawRich(d, { vertices });
    },
  ],
  [
    'resource/foreign',
    'another device',
    (d) => drawRich(d, { vertices: vertexArray(Object.values(devices).find((other) => other !== d)) }),
  ],
];

test.each(cases)('%s: %s', async (code, part, misuse) => {
  const messages = [];
  for (const device of Object.values(devices)) {
    const error = await (async () => misuse(device))().catch((caught) => caught);
    expect(error).toBeInstanceOf(DeviceError);
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(part)]);
    messages.push(error.message);

    // It never reached the browser, and the device still draws.
    draw(device, {}, {}, { clear: { color: [0, 0, 0, 1] } });
    expect(sketch(await device.read(), 1)).toEqual(['W']);
    await device.finish();
  }
  expect(messages[0]).toBe(messages[1]);
});

test.each(backendNames)("a resource past the device's limits is refused (%s)", (backend) => {
  const device = devices[backend];
  const { maxTextureSize, maxBufferSize } = device.limits;
  expect(() => device.createTexture({ width: maxTextureSize + 1, height: 1 })).toThrow(`from 1 to ${maxTextureSize}`);
  expect(() => device.createBuffer({ size: maxBufferSize + 4 })).toThrow(`to ${maxBufferSize}`);
});
