import { expect } from 'vitest';
import { cover, expectClose, green, onBoth, paint, red, sketch } from './harness.js';

/** z runs from -2 at the left edge to 2 at the right, so that 8 pixels see -1.75, -1.25, … 1.75. */
const ramp = `void main() {
  float x = gl_VertexID == 1 ? 3 : -1;
  gl_Position = vec4(x, gl_VertexID == 2 ? 3 : -1, 2 * x, 1);
}`;
const showDepth =
  'void main() { color = vec4(gl_FragCoord.z, gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff); }';
const reds = (values) => values.filter((_, index) => index % 4 === 0);

/** What the depth buffer holds after the draws, along one row. */
async function storedDepth(gpu, width, draws) {
  const target = gpu.device.createRenderTarget({ width, height: 1, color: [], depth: 'depth32float' });
  gpu.device.render({ target }, (pass) => draws.forEach((draw) => pass.draw(draw)));
  const pipeline = await gpu.pipeline(
    cover,
    'uniform sampler2D depth; void main() { color = texelFetch(depth, ivec2(gl_FragCoord.xy), 0); }',
  );
  pipeline.uniforms.set('depth', target.depth);
  return reds(await gpu.values(width, 1, { pipeline, count: 3 }));
}

onBoth('clip depth is -w to w', async (gpu) => {
  const pipeline = await gpu.pipeline(ramp, showDepth);
  const depths = reds(await gpu.values(8, 1, { pipeline, count: 3 }, { color: [9, 0, 0, 0] }));
  expectClose(depths, [9, 9, 0.125, 0.375, 0.625, 0.875, 9, 9], 1e-5);
});

onBoth('any depth range works, near > far included', async (gpu) => {
  const at = async (depthRange) => {
    const pipeline = await gpu.pipeline(cover, showDepth, { depthRange });
    pipeline.uniforms.set('z', -0.5);
    return gpu.values(1, 1, { pipeline, count: 3 });
  };
  expectClose(await at([0.2, 0.6]), [0.3, 0.2, 0.6, 0.4], 1e-6);
  expectClose(await at([1, 0]), [0.75, 1, 0, -1], 1e-6);
  expectClose(await at([0.6, 0.2]), [0.5, 0.6, 0.2, -0.4], 1e-6);
  const pipeline = await gpu.pipeline(ramp, paint, { depthTest: 'always', depthRange: [0.8, 0] });
  expectClose(await storedDepth(gpu, 8, [{ pipeline, count: 3 }]), [1, 1, 0.7, 0.5, 0.3, 0.1, 1, 1], 1e-5);
});

onBoth('depth clamp draws past both planes, at the ends of the range', async (gpu) => {
  expect(gpu.device.capabilities.has('depth-clamp')).toBe(true);
  const pipeline = await gpu.pipeline(ramp, paint, { depthTest: 'always', depthClamp: true, depthRange: [0.1, 0.9] });
  expectClose(await storedDepth(gpu, 8, [{ pipeline, count: 3 }]), [0.1, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.9], 1e-5);
});

onBoth('all eight depth functions compare with the clear depth', async (gpu) => {
  // Nearer than, equal to, and farther than the cleared 0.25.
  const expected = {
    never: '...',
    less: 'W..',
    equal: '.W.',
    'less-equal': 'WW.',
    greater: '..W',
    'not-equal': 'W.W',
    'greater-equal': '.WW',
    always: 'WWW',
  };
  for (const [depthTest, row] of Object.entries(expected)) {
    const pipeline = await gpu.pipeline(cover, paint, { depthTest });
    const draws = (pass) =>
      [-0.75, -0.5, 0].forEach((z, x) => {
        pipeline.uniforms.set({ z });
        pass.draw({ pipeline, count: 3, viewport: [x, 0, 1, 1] });
      });
    expect([depthTest, await gpu.sketch(3, 1, draws, { depth: 0.25 })]).toEqual([depthTest, [row]]);
  }
});

onBoth('depth is written only with a test, unless depthWrite says otherwise', async (gpu) => {
  const stored = async (state) =>
    storedDepth(gpu, 1, [{ pipeline: await gpu.pipeline(cover, paint, state), count: 3 }]);
  expect(await stored({})).toEqual([1]);
  expect(await stored({ depthTest: 'less' })).toEqual([0.5]);
  expect(await stored({ depthTest: 'less', depthWrite: false })).toEqual([1]);
  expect(await stored({ depthWrite: true })).toEqual([0.5]);
});

onBoth('a depth bias lets a coplanar triangle win', async (gpu) => {
  const draw = async (color, state) => {
    const pipeline = await gpu.pipeline(ramp, paint, { depthTest: 'less', ...state });
    pipeline.uniforms.set('paint', color);
    return { pipeline, count: 3 };
  };
  const over = async (depthBias) => gpu.sketch(4, 1, [await draw(red), await draw(green, { depthBias })]);
  expect(await over({})).toEqual(['.RR.']);
  expect(await over({ constant: -16 })).toEqual(['.GG.']);
  expect(await over({ slope: -0.1 })).toEqual(['.GG.']);
});

onBoth('gl_FragDepth is stored, and is harmless without a depth buffer', async (gpu) => {
  const fragment = 'void main() { color = vec4(1); gl_FragDepth = gl_FragCoord.x / 4; }';
  const tested = await gpu.pipeline(cover, fragment, { depthTest: 'less' });
  expect(await storedDepth(gpu, 2, [{ pipeline: tested, count: 3 }])).toEqual([0.125, 0.375]);
  const pipeline = await gpu.pipeline(cover, fragment);
  const target = gpu.device.createRenderTarget({ width: 1, height: 1 });
  gpu.device.render({ target }, (pass) => pass.draw({ pipeline, count: 3 }));
  expect(sketch(await target.read(), 1)).toEqual(['W']);
});

onBoth('gl_FragDepth takes no notice of the depth range', async (gpu) => {
  const fragment = 'void main() { color = vec4(1); gl_FragDepth = gl_FragCoord.x / 4; }';
  const pipeline = await gpu.pipeline(cover, fragment, { depthTest: 'always', depthRange: [0.6, 0.3] });
  expect(await storedDepth(gpu, 4, [{ pipeline, count: 3 }])).toEqual([0.125, 0.375, 0.625, 0.875]);
});

onBoth('gl_FragCoord.z follows the depth range in a shader that writes depth', async (gpu) => {
  const fragment = 'void main() { color = vec4(1); gl_FragDepth = gl_FragCoord.z / 2; }';
  const pipeline = await gpu.pipeline(cover, fragment, { depthTest: 'always', depthRange: [0.6, 0.2] });
  pipeline.uniforms.set('z', -0.5);
  expectClose(await storedDepth(gpu, 1, [{ pipeline, count: 3 }]), [0.25], 1e-6);
});
