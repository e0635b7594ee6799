import { expect, vi } from 'vitest';
import { black, blue, cover, expectClose, green, onFresh, paint, red, shown, sketch, watch } from './harness.js';

const gl = WebGL2RenderingContext.prototype;
const clear = { color: black, depth: 1, stencil: 0 };
const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

/** Gives a function that tells what has been discarded since its last call, and how many copies were made. */
function watchFrames(backend) {
  if (backend === 'webgl2') {
    const calls = watch(gl, 'invalidateFramebuffer', 'blitFramebuffer');
    const names = { [gl.COLOR_ATTACHMENT0]: ['color'], [gl.DEPTH_STENCIL_ATTACHMENT]: ['depth', 'stencil'] };
    return () => {
      const taken = calls.splice(0);
      const invalidated = taken.flatMap(([name, , attachments]) => (name === 'blitFramebuffer' ? [] : attachments));
      const copies = taken.filter(([name]) => name === 'blitFramebuffer').length;
      return { discarded: invalidated.flatMap((attachment) => names[attachment]), copies };
    };
  }
  const calls = watch(GPUCommandEncoder.prototype, 'beginRenderPass');
  const shows = watch(GPUCanvasContext.prototype, 'getCurrentTexture');
  return () => {
    const passes = calls.splice(0).map(([, pass]) => pass);
    const discarded = passes.flatMap(({ colorAttachments: [color], depthStencilAttachment: depth }) =>
      Object.entries({ color: color?.storeOp, depth: depth?.depthStoreOp, stencil: depth?.stencilStoreOp })
        .filter(([, storeOp]) => storeOp === 'discard')
        .map(([name]) => name),
    );
    const resolves = passes.filter(({ colorAttachments }) => colorAttachments[0]?.resolveTarget).length;
    return { discarded, copies: resolves + shows.splice(0).length };
  };
}

/** A near shape over the left `edge` pixels of four, from a buffer and a texture; and a far green one over all. */
async function shapes(gpu, edge) {
  const { device } = gpu;
  const x = edge / 2 - 1;
  const buffer = device.createBuffer({ data: Float32Array.of(-1, -1, x, -1, -1, 1, x, 1) });
  const vertices = device.createVertexArray({ streams: [{ layout: { position: 'float32x2' }, buffer }] });
  const indices = device.createIndexBuffer({ data: Uint16Array.of(0, 1, 2, 2, 1, 3) });
  const map = device.createTexture({ width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) });
  const near = await gpu.pipeline(
    'in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }',
    'uniform sampler2D map; uniform vec4 paint; void main() { color = paint * texture(map, vec2(0)); }',
    { depthTest: 'less' },
  );
  const far = await gpu.pipeline(cover, paint, { depthTest: 'less' });
  near.uniforms.set({ map, paint: red });
  far.uniforms.set({ paint: green, z: 0.5 });
  const onVisibility = vi.fn();
  return {
    ...{ buffer, indices, map, near, far, vertices, onVisibility },
    frame: (options) =>
      device.render({ clear, discard: true, ...options }, (pass) =>
        pass.draw({ pipeline: near, vertices, indices, onVisibility }),
      ),
    over: (options) => device.render({ ...options }, (pass) => pass.draw({ pipeline: far, count: 3 })),
  };
}

for (const antialias of [false, true]) {
  const test = (name, body) => onFresh(`${name}, with antialias: ${antialias}`, { antialias }, body);
  const hidden = antialias ? ['color', 'depth', 'stencil'] : ['depth', 'stencil'];
  const copies = antialias ? 2 : 1;
  // With four samples, half of the second pixel is the near shape's.
  const edge = antialias ? 1.5 : 1;
  const pixels = (second) => [255, 0, 0, 255, ...second, 255, 0, 255, 0, 255, 0, 255, 0, 255];
  const drawnOver = pixels(antialias ? [127.5, 127.5, 0] : [0, 255, 0]);

  test('frame after frame stores only the picture, which stays readable', async (gpu) => {
    const { frame, buffer } = await shapes(gpu, 1);
    const taken = watchFrames(gpu.backend);
    // The last leaves out the stencil, which nothing has written.
    for (const options of [{}, {}, { clear: { color: blue, depth: 1 } }]) {
      buffer.write(Float32Array.of(-1));
      frame(options);
      expect(taken()).toEqual({ discarded: hidden, copies });
    }
    document.body.append(gpu.canvas);
    for (let i = 0; i < 3; i++) await nextFrame();
    const saved = await createImageBitmap(await (await fetch(gpu.canvas.toDataURL())).blob());
    expect(sketch(shown(saved), 4)).toEqual(['RBBB']);
    // Chromium's `drawImage` finds any WebGPU canvas blank once it is shown.
    if (gpu.backend === 'webgl2') expect(sketch(shown(gpu.canvas), 4)).toEqual(['RBBB']);
    expect(sketch(await gpu.device.read(), 4)).toEqual(['RBBB']);
    expect(taken()).toEqual({ discarded: [], copies: 0 });
    gpu.canvas.remove();
  });

  test('a later pass draws over a discarded frame, and frames are stored from then on', async (gpu) => {
    const { frame, over, near, onVisibility } = await shapes(gpu, edge);
    const taken = watchFrames(gpu.backend);
    const color = [...black];
    frame({ clear: { ...clear, color } });
    expect(taken().discarded).toEqual(hidden);
    near.uniforms.set({ paint: blue });
    color.fill(1);
    await nextFrame();
    gpu.device.render({ present: false });
    expectClose((await gpu.device.read()).subarray(8), [0, 0, 0, 255, 0, 0, 0, 255], 0);
    over();
    expectClose(await gpu.device.read(), drawnOver, 0.5);
    await gpu.device.finish();
    expect(onVisibility.mock.calls).toEqual([[true]]);
    expect(gpu.device.statistics.draws).toBe(2);

    frame();
    gpu.canvas.width = 8;
    frame();
    expect(taken().discarded).toEqual([]);
  });

  test('other passes in between spoil nothing, however many uniforms they take', async (gpu) => {
    const { frame, over, far } = await shapes(gpu, edge);
    const target = gpu.device.createRenderTarget({ width: 1, height: 1, depth: 'depth24plus' });
    frame();
    // Enough to wrap the ring of uniforms, and then to replace it.
    for (const draws of [...Array(20).fill(100), 3000]) {
      gpu.device.render({ target }, (pass) => {
        for (let z = 0; z < draws; z++) pass.draw({ pipeline: far, uniforms: far.uniforms.set({ z }), count: 3 });
      });
    }
    far.uniforms.set({ z: 0.5 });
    over();
    expectClose(await gpu.device.read(), drawnOver, 0.5);
  });

  const changes = {
    'its vertices are written': ({ buffer }) => buffer.write(new Float32Array(8)),
    'its indices are written': ({ indices }) => indices.write(new Uint16Array(6)),
    'its texture is written': ({ map }) => map.write(new Uint8Array(4)),
    'its texture is drawn into': ({ map }, device) =>
      device.render({ target: device.createRenderTarget({ color: map }), clear: { color: blue } }),
    'its resources are disposed': ({ near, vertices, map }) => [near, vertices, map].forEach((one) => one.dispose()),
  };
  for (const [name, change] of Object.entries(changes)) {
    test(`a discarded frame keeps its picture after ${name}`, async (gpu) => {
      const made = await shapes(gpu, edge);
      made.frame();
      change(made, gpu.device);
      made.over({ viewport: [2, 0, 2, 1] });
      expectClose(await gpu.device.read(), pixels([antialias ? 127.5 : 0, 0, 0]), 0.5);
    });
  }

  test('a pass that needs an earlier one is stored, and only what is shown or read is resolved', async (gpu) => {
    const { frame, over } = await shapes(gpu, edge);
    const taken = watchFrames(gpu.backend);
    frame({ discard: false, present: false });
    over({ discard: true });
    expect(taken()).toEqual({ discarded: [], copies });
    expectClose(await gpu.device.read(), drawnOver, 0.5);
    gpu.device.render({ clear: { color: blue }, present: false });
    expect(sketch(await gpu.device.read(), 4)).toEqual(['BBBB']);
    expectClose(shown(gpu.canvas), drawnOver, 0.5);
  });

  test("a discarded frame's stencil comes back", async (gpu) => {
    const mark = await gpu.pipeline(cover, paint, { stencil: { reference: 3, pass: 'replace' } });
    const fill = await gpu.pipeline(cover, paint, { stencil: { reference: 3, compare: 'equal' } });
    fill.uniforms.set({ paint: red });
    gpu.device.render({ clear, discard: true }, (pass) =>
      pass.draw({ pipeline: mark, count: 3, viewport: [1, 0, 2, 1] }),
    );
    gpu.device.render({ clear: { color: blue, depth: 1 } }, (pass) => pass.draw({ pipeline: fill, count: 3 }));
    expect(sketch(await gpu.device.read(), 4)).toEqual(['BRRB']);
  });
}

onFresh('a multisampled target discards, and gets back every attachment', {}, async (gpu) => {
  const { device } = gpu;
  const all = 'out vec4 colors[3]; void main() { colors[0] = vec4(1); colors[1] = vec4(-2); colors[2] = vec4(0.2); }';
  const taken = watchFrames(gpu.backend);
  for (const spoilt of [false, true]) {
    const texture = device.createTexture({ type: 'cube', width: 4, height: 4, mipmaps: true });
    const color = [{ texture, level: 1, layer: 3 }, 'r16float', 'rgba8unorm-srgb'];
    const target = device.createRenderTarget({ color, depth: 'depth24plus-stencil8', samples: 4 });
    const pipeline = await gpu.pipeline(cover, all);
    device.render({ target, clear, discard: true }, (pass) =>
      pass.draw({ pipeline, count: 3, viewport: [0, 0, 1, 1] }),
    );
    expect(taken().discarded).toEqual(expect.arrayContaining(['color', 'depth', 'stencil']));
    if (spoilt) pipeline.dispose();
    device.render({ target, clear: { depth: 1 } });
    const reds = async (attachment, step) => (await target.read({ attachment })).filter((_, i) => i % step === 0);
    expectClose(await reds(0, 4), [255, 0, 0, 0], 0);
    expectClose(await reds(1, 1), [-2, 0, 0, 0], 0);
    expectClose(await reds(2, 4), [124, 0, 0, 0], 1);
  }
});

onFresh('a depth texture is always stored', {}, async (gpu) => {
  const { frame, over } = await shapes(gpu, 1);
  const target = gpu.device.createRenderTarget({ width: 4, height: 1, depth: 'depth24plus-stencil8' });
  const taken = watchFrames(gpu.backend);
  frame({ target });
  expect(taken().discarded).toEqual([]);
  over({ target });
  expect(sketch(await target.read(), 4)).toEqual(['RGGG']);
});
