import { expect } from 'vitest';
import { cover, expectClose, green, onBoth, paint } from './harness.js';

const source = [0.8, 0.4, 0.2, 0.25];
const destination = [0.1, 0.5, 1, 0.5];

/** The most precise format that the GPU can blend, and a step of it near 1. */
const finest = ({ device }) =>
  device.capabilities.has('float32-blending')
    ? { color: 'rgba32float', step: 1e-6 }
    : { color: 'rgba16float', step: 2 ** -10 };

async function blended(gpu, state) {
  const pipeline = await gpu.pipeline(cover, paint, state);
  pipeline.uniforms.set('paint', source);
  return gpu.values(1, 1, { pipeline, count: 3 }, { color: destination }, finest(gpu).color);
}

onBoth('blend presets, operations and a separate alpha', async (gpu) => {
  const cases = [
    ['alpha', [0.275, 0.475, 0.8, 0.625]],
    ['premultiplied', [0.875, 0.775, 0.95, 0.625]],
    ['additive', [0.3, 0.6, 1.05, 0.75]],
    [{ operation: 'subtract', dst: 'one' }, [0.7, -0.1, -0.8, -0.25]],
    [{ operation: 'reverse-subtract', dst: 'one' }, [-0.7, 0.1, 0.8, 0.25]],
    [{ operation: 'min', alpha: { operation: 'max' } }, [0.1, 0.4, 0.2, 0.5]],
  ];
  for (const [blend, expected] of cases) expectClose(await blended(gpu, { blend }), expected, finest(gpu).step);
});

onBoth('every blend factor', async (gpu) => {
  const weights = {
    ...{ zero: 0, one: 1, src: 0.8, 'one-minus-src': 0.2, 'src-alpha': 0.25, 'one-minus-src-alpha': 0.75, dst: 0.1 },
    ...{ 'one-minus-dst': 0.9, 'dst-alpha': 0.5, 'one-minus-dst-alpha': 0.5, 'src-alpha-saturated': 0.25 },
    ...{ constant: 0.3, 'one-minus-constant': 0.7 },
  };
  for (const [src, weight] of Object.entries(weights)) {
    const [red] = await blended(gpu, { blend: { src, constant: [0.3, 0, 0, 0] } });
    expectClose([src, red], [src, 0.8 * weight], finest(gpu).step);
  }
});

onBoth('the colour mask holds draws back, but not the next clear', async (gpu) => {
  expectClose(await blended(gpu, { colorMask: [true, false, false, true] }), [0.8, 0.5, 1, 0.25], finest(gpu).step);
  expect(await gpu.sketch(1, 1, [], { color: green })).toEqual(['G']);
});

/** Runs one draw over a stencil of `start`, and checks what it leaves by testing for equality. */
async function leaves(gpu, start, state, expected) {
  const change = await gpu.pipeline(cover, paint, { ...state, colorMask: [false, false, false, false] });
  const check = (reference) => gpu.pipeline(cover, paint, { stencil: { compare: 'equal', reference } });
  const draws = [
    { pipeline: change, count: 3 },
    { pipeline: await check(expected), count: 3, scissor: [0, 0, 1, 1] },
    { pipeline: await check(expected ^ 1), count: 3, scissor: [1, 0, 1, 1] },
  ];
  expect([state, await gpu.sketch(2, 1, draws, { stencil: start })]).toEqual([state, ['W.']]);
}

onBoth('every stencil operation', async (gpu) => {
  const cases = [
    ['keep', 5, 5],
    ['zero', 5, 0],
    ['replace', 5, 9],
    ['invert', 5, 250],
    ['increment-clamp', 255, 255],
    ['increment-clamp', 5, 6],
    ['decrement-clamp', 0, 0],
    ['decrement-clamp', 5, 4],
    ['increment-wrap', 255, 0],
    ['decrement-wrap', 0, 255],
  ];
  for (const [pass, start, end] of cases) await leaves(gpu, start, { stencil: { pass, reference: 9 } }, end);
});

onBoth("one pass's write masks do not hold back the next pass's clear", async (gpu) => {
  const plain = await gpu.pipeline(cover, paint, { depthTest: 'always' });
  const masked = await gpu.pipeline(cover, paint, { stencil: { writeMask: 0 } });
  const check = await gpu.pipeline(cover, paint, { depthTest: 'greater', stencil: { compare: 'equal', reference: 7 } });
  for (const pipelines of [[masked], [masked, plain]]) {
    await gpu.sketch(
      1,
      1,
      pipelines.map((pipeline) => ({ pipeline, count: 3 })),
    );
    expect(await gpu.sketch(1, 1, { pipeline: check, count: 3 }, { stencil: 7, depth: 0.25 })).toEqual(['W']);
  }
});

onBoth('stencil masks, failures and back faces', async (gpu) => {
  const outcomes = { fail: 'zero', depthFail: 'invert', pass: 'replace', reference: 0x13 };
  await leaves(gpu, 3, { stencil: { ...outcomes, compare: 'equal' } }, 0);
  await leaves(gpu, 3, { stencil: { ...outcomes, compare: 'equal', readMask: 0x0f } }, 0x13);
  await leaves(gpu, 3, { stencil: outcomes, depthTest: 'never' }, 252);
  await leaves(gpu, 0x44, { stencil: { ...outcomes, writeMask: 0x0f } }, 0x43);
  await leaves(gpu, 3, { stencil: { ...outcomes, back: { pass: 'zero' } } }, 0x13);
  await leaves(gpu, 3, { stencil: { ...outcomes, back: { pass: 'zero' } }, frontFace: 'cw' }, 0);
});
