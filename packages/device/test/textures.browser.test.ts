import { expect } from 'vitest';
import { cover, expectClose, onBoth, sketch } from './harness.js';

/** Evaluates expressions that read the sampler `t`, and gives their first channels (or all four). */
async function sample(gpu, type, binding, expressions, channels = 1) {
  const list = expressions.map((expression) => `vec4(${expression})`);
  const pipeline = await gpu.pipeline(
    cover,
    `uniform ${type} t; void main() { color = vec4[](${list})[int(gl_FragCoord.x)]; }`,
  );
  pipeline.uniforms.set('t', binding);
  return (await gpu.values(list.length, 1, { pipeline, count: 3 })).filter((_, index) => index % 4 < channels);
}

const floats = (gpu, options, values) =>
  gpu.device.createTexture({ format: 'r16float', data: new Float32Array(values), ...options });

onBoth('the first row uploaded is v = 0, from an array or an image', async (gpu) => {
  const data = Uint8ClampedArray.of(255, 0, 0, 255, 0, 255, 0, 255);
  const image = new ImageData(data, 1, 2);
  const canvas = new OffscreenCanvas(1, 2);
  canvas.getContext('2d').putImageData(image, 0, 0);
  for (const source of [data, image, canvas, await createImageBitmap(image)]) {
    const texture = gpu.device.createTexture({ width: 1, height: 2, data: source });
    expect(await sample(gpu, 'sampler2D', texture, ['texture(t, vec2(0.25))', 'texture(t, vec2(0.75))'])).toEqual([
      1, 0,
    ]);
  }
});

onBoth('an image keeps its colours under low alpha', async ({ device }) => {
  const image = new ImageData(Uint8ClampedArray.of(200, 100, 50, 3), 1, 1);
  for (const data of [image, await createImageBitmap(image, { premultiplyAlpha: 'none' })]) {
    for (const format of ['rgba8unorm', 'rgba8unorm-srgb']) {
      expect([...(await device.createTexture({ data, format }).read())]).toEqual([200, 100, 50, 3]);
    }
  }
});

onBoth('an image fills every format that takes one', async ({ device }) => {
  const image = new ImageData(Uint8ClampedArray.of(255, 51, 0, 255, 0, 102, 255, 255), 2, 1);
  for (const data of [image, await createImageBitmap(image)]) {
    for (const channels of ['r', 'rg', 'rgba']) {
      const kept = [...image.data].filter((_, index) => index % 4 < channels.length);
      for (const kind of ['8unorm', '16float', '32float']) {
        const texels = await device.createTexture({ data, format: channels + kind }).read();
        const bytes = Array.from(texels, (value) => Math.round(kind === '8unorm' ? value : 255 * value));
        expect(bytes, `${data} as ${channels}${kind}`).toEqual(kept);
      }
    }
  }
});

onBoth('a video gives its present frame', async ({ device }) => {
  const canvas = Object.assign(document.createElement('canvas'), { width: 16, height: 16 });
  const pen = Object.assign(canvas.getContext('2d'), { fillStyle: '#f00' });
  const video = Object.assign(document.createElement('video'), { muted: true, srcObject: canvas.captureStream() });
  pen.fillRect(0, 0, 16, 16);
  await Promise.all([video.play(), new Promise((resolve) => video.requestVideoFrameCallback(resolve))]);
  const texture = device.createTexture({ data: video });
  video.pause();
  // Video is stored as YUV.
  expectClose(await texture.read({ width: 1, height: 1 }), [255, 0, 0, 255], 8);
});

onBoth('only an sRGB format decodes, and its mipmaps average light', async (gpu) => {
  const data = Uint8Array.of(0, 188, 0, 255, 255, 188, 0, 255);
  const create = (format) => gpu.device.createTexture({ width: 2, height: 1, format, data, mipmaps: true });
  const green = ['texelFetch(t, ivec2(0), 0).g'];
  expectClose(await sample(gpu, 'sampler2D', create('rgba8unorm'), green), [188 / 255], 0.001);
  expectClose(await sample(gpu, 'sampler2D', create('rgba8unorm-srgb'), green), [0.5029], 0.003);
  expectClose(await create('rgba8unorm').read({ level: 1 }), [128, 188, 0, 255], 1);
  expectClose(await create('rgba8unorm-srgb').read({ level: 1 }), [188, 188, 0, 255], 1);
});

onBoth('mipmaps are generated for every type of texture', async (gpu) => {
  const count = (length) => Array.from({ length }, (_, i) => i);
  const level = async (options, values, at) => [
    ...(await floats(gpu, { mipmaps: true, ...options }, values).read({ level: at })),
  ];
  expect(await level({ width: 4, height: 2 }, count(8), 1)).toEqual([2.5, 4.5]);
  expect(await level({ width: 4, height: 2 }, count(8), 2)).toEqual([3.5]);
  expect(await level({ type: 'array', width: 2, height: 1, layers: 2 }, count(4), 1)).toEqual([0.5, 2.5]);
  expect(await level({ type: 'cube', width: 2, height: 2 }, count(24), 1)).toEqual([1.5, 5.5, 9.5, 13.5, 17.5, 21.5]);
  expect(await level({ type: '3d', width: 2, height: 1, layers: 4 }, count(8), 1)).toEqual([1.5, 5.5]);
});

onBoth("cube faces come in OpenGL's order and orientation", async (gpu) => {
  const texture = floats(gpu, { type: 'cube', width: 2, height: 2, sampler: { filter: 'nearest' } }, [
    ...Array(24).keys(),
  ]);
  // By the specification's table, each direction lands on s = 1, t = 0 of its face: texel 1.
  const directions = ['2, 1, -1', '-2, 1, 1', '1, 2, -1', '1, -2, 1', '1, 1, 2', '-1, 1, -2'];
  const reads = directions.map((direction) => `texture(t, vec3(${direction}))`);
  expect(await sample(gpu, 'samplerCube', texture, reads)).toEqual([1, 5, 9, 13, 17, 21]);
});

onBoth('an array picks a layer, and a 3D texture blends slices', async (gpu) => {
  const size = { width: 1, height: 1, layers: 2 };
  const array = floats(gpu, { type: 'array', ...size }, [10, 20]);
  expect(await sample(gpu, 'sampler2DArray', array, ['texture(t, vec3(0.4))', 'texture(t, vec3(0.6))'])).toEqual([
    10, 20,
  ]);
  expectClose(
    await sample(gpu, 'sampler3D', floats(gpu, { type: '3d', ...size }, [10, 20]), ['texture(t, vec3(0.5))']),
    [15],
    0.01,
  );
});

onBoth('samplers filter and wrap', async (gpu) => {
  const texture = floats(gpu, { width: 2, height: 1 }, [10, 20]);
  const reads = [0.375, 1.25, 1.75].map((u) => `texture(t, vec2(${u}, 0.5))`);
  const through = (options) => sample(gpu, 'sampler2D', { texture, sampler: gpu.device.createSampler(options) }, reads);
  expectClose(await through({}), [12.5, 10, 20], 0.01);
  expect(await through({ filter: 'nearest', wrap: ['clamp-to-edge', 'repeat'] })).toEqual([10, 20, 20]);
  expect(await through({ filter: 'nearest', wrap: 'mirror-repeat' })).toEqual([10, 20, 10]);
});

onBoth('anisotropy keeps the detail across a long footprint', async (gpu) => {
  const stripes = Array.from({ length: 32 * 32 }, (_, i) => (i % 256 < 128 ? 1 : 0));
  const texture = floats(gpu, { width: 32, height: 32, mipmaps: true }, stripes);
  // Stripes of 4 rows, under a footprint 8 texels long and 1 high.
  const read = ['textureGrad(t, vec2(0.5, 10.0 / 32), vec2(8.0 / 32, 0), vec2(0, 1.0 / 32))'];
  const through = (options) => sample(gpu, 'sampler2D', { texture, sampler: gpu.device.createSampler(options) }, read);
  expectClose(await through({}), [0.5], 0.01);
  expectClose(await through({ anisotropy: 8 }), [1], 0.01);
});

onBoth('samplers choose between levels', async (gpu) => {
  const texture = floats(gpu, { width: 2, height: 1, mipmaps: true }, [10, 20]);
  texture.write(Float32Array.of(50), { level: 1 });
  const read = ['textureLod(t, vec2(0.375), 0.75)'];
  const through = (options) => sample(gpu, 'sampler2D', { texture, sampler: gpu.device.createSampler(options) }, read);
  expectClose(await through({}), [0.25 * 12.5 + 0.75 * 50], 0.2);
  expectClose(await through({ mipmapFilter: 'nearest' }), [50], 0.01);
  expectClose(await through({ mipmapFilter: 'none' }), [12.5], 0.01);
  expectClose(await through({ mipmapFilter: 'none', minFilter: 'nearest' }), [10], 0.01);
  expectClose(await through({ lodRange: [0, 0.5] }), [0.5 * 12.5 + 0.5 * 50], 0.2);
});

onBoth('shadow samplers compare, in 2D, array and cube textures', async (gpu) => {
  const cases = [
    ['2d', 'sampler2DShadow', 0, 'vec3(0.5, 0.5, R)'],
    ['array', 'sampler2DArrayShadow', 1, 'vec4(0.5, 0.5, 1, R)'],
    ['cube', 'samplerCubeShadow', 3, 'vec4(0, -1, 0, R)'],
  ];
  for (const [type, glsl, layer, coordinate] of cases) {
    const options = { type, format: 'depth24plus', width: 4, height: 4, sampler: { compare: 'less' } };
    const texture = gpu.device.createTexture({ ...options, ...(type === 'array' && { layers: 2 }) });
    gpu.device.render({
      target: gpu.device.createRenderTarget({ color: [], depth: { texture, layer } }),
      clear: { depth: 0.5 },
    });
    const reads = ['0.4', '0.6'].map((reference) => `texture(t, ${coordinate.replace('R', reference)})`);
    expect(await sample(gpu, glsl, texture, reads)).toEqual([1, 0]);
  }
});

onBoth('every colour format is written, sampled and read back', async (gpu) => {
  const types = {
    '8unorm': [Uint8Array, 255],
    '16float': [Float32Array, -1.5],
    '32float': [Float32Array, 2 ** 100],
    '8uint': [Uint8Array, 200],
    '8sint': [Int8Array, -100],
    '16uint': [Uint16Array, 60000],
    '16sint': [Int16Array, -30000],
    '32uint': [Uint32Array, 2 ** 31],
    '32sint': [Int32Array, -(2 ** 31)],
  };
  for (const [suffix, [Type, value]] of Object.entries(types)) {
    for (const channels of ['r', 'rg', 'rgba']) {
      const data = new Type(3 * 2 * channels.length).fill(value, 5 * channels.length);
      const texture = gpu.device.createTexture({ format: channels + suffix, width: 3, height: 2, data });
      expect(await texture.read()).toEqual(data);
      const prefix = suffix.endsWith('uint') ? 'u' : suffix.endsWith('sint') ? 'i' : '';
      const expected = [0, 0, 0, 1].map((missing, i) =>
        i >= channels.length ? missing : suffix === '8unorm' ? 1 : value,
      );
      expect(await sample(gpu, `${prefix}sampler2D`, texture, ['texelFetch(t, ivec2(2, 1), 0)'], 4)).toEqual(expected);
    }
  }
});

onBoth('a write changes its region alone, and only for later draws', async (gpu) => {
  const texture = gpu.device.createTexture({ width: 2, height: 2 });
  const pipeline = await gpu.pipeline(
    cover,
    'uniform sampler2D t; void main() { color = texelFetch(t, ivec2(1), 0); }',
  );
  pipeline.uniforms.set('t', texture);
  const picture = await gpu.sketch(2, 1, (pass) => {
    pass.draw({ pipeline, count: 3 });
    texture.write(Uint8Array.of(255, 0, 0, 255), { x: 1, y: 1 });
    pass.draw({ pipeline, count: 3, scissor: [1, 0, 1, 1] });
  });
  expect(picture).toEqual(['.R']);
  expect(sketch(await texture.read(), 2)).toEqual(['.R', '..']);
});

onBoth('both stages can sample, and an unused sampler needs no texture', async (gpu) => {
  const pipeline = await gpu.pipeline(
    `uniform sampler2D a; out float early;
    void main() { early = texture(a, vec2(0)).r; gl_Position = vec4(0, 0, 0, 1); }`,
    `uniform sampler2D unused, b, a; in float early;
    void main() { color = vec4(early, texture(a, vec2(0)).r, texture(b, vec2(0)).r, 0); }`,
  );
  pipeline.uniforms.set({ a: floats(gpu, { width: 1, height: 1 }, [3]), b: floats(gpu, { width: 1, height: 1 }, [4]) });
  expect(await gpu.values(1, 1, { pipeline, primitive: 'points', count: 1 })).toEqual([3, 3, 4, 0]);
});
