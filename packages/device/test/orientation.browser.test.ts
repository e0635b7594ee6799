// The conventions for y and for the front face.
import { createDevice } from '@biprism/device';
import { expect, test } from 'vitest';
import { backendNames, backends, black, compile, cover, onBoth, paint, sketch } from './harness.js';

const flat2d = 'in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';
const topLeft = [-1, 0, 0, 0, -1, 1, 0, 1];

onBoth('+y is up', async (gpu) => {
  const pipeline = await gpu.pipeline(flat2d, paint);
  const vertices = gpu.floats({ position: 'float32x2' }, topLeft);
  expect(await gpu.sketch(2, 2, { pipeline, vertices, primitive: 'triangle-strip' })).toEqual(['W.', '..']);
});

onBoth('gl_FragCoord starts at the bottom-left, and dFdy points up', async (gpu) => {
  const pipeline = await gpu.pipeline(
    'out float up; void main() { up = gl_VertexID == 2 ? 3 : -1; gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, up, 0, 1); }',
    'in float up; void main() { color = vec4(gl_FragCoord.xy, up, dFdy(up)); }',
  );
  expect(await gpu.values(1, 2, { pipeline, count: 3 })).toEqual([0.5, 0.5, -0.5, 1, 0.5, 1.5, 0.5, 1]);
});

onBoth('gl_FragCoord.w is 1/w', async (gpu) => {
  const pipeline = await gpu.pipeline(
    'void main() { gl_Position = 4.0 * vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0.5, 1); }',
    'void main() { color = gl_FragCoord; }',
  );
  expect(await gpu.values(1, 1, { pipeline, count: 3 })).toEqual([0.5, 0.5, 0.75, 0.25]);
});

onBoth('viewport and scissor start at the bottom-left, and may overhang the target', async (gpu) => {
  const pipeline = await gpu.pipeline(flat2d, paint);
  const vertices = gpu.floats({ position: 'float32x2' }, topLeft);
  const draw = { pipeline, vertices, primitive: 'triangle-strip' };
  expect(await gpu.sketch(4, 4, { ...draw, viewport: [2, 0, 2, 2] })).toEqual(['....', '....', '..W.', '....']);
  expect(await gpu.sketch(4, 4, { ...draw, viewport: [-3, -1, 8, 8] })).toEqual(['W...', '....', '....', '....']);
  expect(await gpu.sketch(4, 4, { ...draw, scissor: [1, -5, 9, 8] })).toEqual(['....', '.W..', '....', '....']);
  expect(await gpu.sketch(2, 2, { ...draw, scissor: [5, 5, 1, 1] })).toEqual(['..', '..']);
});

onBoth("a pass's rectangles apply to its draws but not to its clear", async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint);
  const target = gpu.device.createRenderTarget({ width: 3, height: 2 });
  const options = { target, clear: { color: [1, 0, 0, 1] }, viewport: [1, 0, 2, 2], scissor: [0, 0, 2, 1] };
  gpu.device.render(options, (pass) => pass.draw({ pipeline, count: 3 }));
  expect(sketch(await target.read(), 3)).toEqual(['RRR', 'RWR']);
  expect(sketch(await target.read({ x: 1, width: 2, height: 1 }), 2)).toEqual(['WR']);
});

onBoth("a render target's bottom row is v = 0", async (gpu) => {
  const pipeline = await gpu.pipeline(flat2d, paint);
  const vertices = gpu.floats({ position: 'float32x2' }, topLeft);
  const target = gpu.device.createRenderTarget({ width: 2, height: 2 });
  gpu.device.render({ target }, (pass) => pass.draw({ pipeline, vertices, primitive: 'triangle-strip' }));
  const probe = await gpu.pipeline(
    cover,
    `uniform sampler2D picture;
    void main() { color = vec4(texture(picture, vec2(0.25, 0.75)).r, texture(picture, vec2(0.25)).r, 0, 1); }`,
  );
  probe.uniforms.set('picture', target.colors[0]);
  expect(await gpu.sketch(1, 1, { pipeline: probe, count: 3 })).toEqual(['R']);
});

onBoth('counter-clockwise is the front, for culling and gl_FrontFacing alike', async (gpu) => {
  const facing = 'void main() { color = gl_FrontFacing ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); }';
  // Counter-clockwise on the left, clockwise on the right.
  const vertices = gpu.floats({ position: 'float32x2' }, [-1, -1, 0, -1, -0.5, 1, 0, -1, 0.5, 1, 1, -1]);
  const draw = async (state) => gpu.sketch(2, 1, { pipeline: await gpu.pipeline(flat2d, facing, state), vertices });
  expect(await draw({})).toEqual(['GR']);
  expect(await draw({ cull: 'back' })).toEqual(['G.']);
  expect(await draw({ cull: 'front' })).toEqual(['.R']);
  expect(await draw({ frontFace: 'cw' })).toEqual(['RG']);
  expect(await draw({ frontFace: 'cw', cull: 'back' })).toEqual(['.G']);
});

const canvases = {
  canvas: () => Object.assign(document.createElement('canvas'), { width: 2, height: 2 }),
  OffscreenCanvas: () => new OffscreenCanvas(2, 2),
};

function shown(canvas) {
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  return copy.getImageData(0, 0, canvas.width, canvas.height).data;
}

for (const [kind, createCanvas] of Object.entries(canvases)) {
  test.each(backendNames)(`a ${kind} shows the picture upright, at its present size (%s)`, async (backend) => {
    const canvas = createCanvas();
    const device = await createDevice({ canvas, backends, backend });
    const pipeline = device.createPipeline({ program: await compile(flat2d, paint) });
    const streams = [{ layout: { position: 'float32x2' }, data: new Float32Array(topLeft) }];
    const draw = { pipeline, vertices: device.createVertexArray({ streams }), primitive: 'triangle-strip' };
    const frame = () => device.render({ clear: { color: black } }, (pass) => pass.draw(draw));
    frame();
    expect(sketch(shown(canvas), 2).reverse()).toEqual(['W.', '..']);
    canvas.width = 0;
    frame();
    canvas.width = 4;
    frame();
    expect(sketch(shown(canvas), 4).reverse()).toEqual(['WW..', '....']);
    expect(sketch(await device.read(), 4)).toEqual(['WW..', '....']);
    await device.finish();
    device.dispose();
  });
}

test.each(backendNames)('the canvas is opaque unless it is asked to be transparent (%s)', async (backend) => {
  for (const transparent of [false, true]) {
    const canvas = new OffscreenCanvas(1, 1);
    const device = await createDevice({ canvas, backends, backend, transparent });
    device.render({ clear: { color: [0.2, 0, 0, 0.2] } });
    expect([...shown(canvas)]).toEqual(transparent ? [255, 0, 0, 51] : [51, 0, 0, 255]);
    device.dispose();
  }
});
