// Times one shader three ways. A contender can `draw()` a frame, and `read(side)` a square once the GPU has finished.
import { createDevice } from '@biprism/device';
import { webgl2 } from '@biprism/webgl2';
import { webgpu } from '@biprism/webgpu';
import { race } from '../timing.js';
import { attributeValues, noise, size } from './inputs.js';
import { plainWebgl2 } from './plain-webgl2.js';

// Waiting for the GPU costs a few milliseconds, which a timing this long hides.
const [timingMs, rounds] = [200, 5];

async function translated(backend, program, { values, samplers, attributes, count }) {
  const device = await createDevice({ backends: { webgl2, webgpu }, backend });
  const target = device.createRenderTarget({ width: size, height: size, color: 'rgba8unorm' });
  const pipeline = device.createPipeline({ program });
  // As the plain contender samples.
  const sampler = { minFilter: 'linear', magFilter: 'linear', mipmapFilter: 'none', wrap: 'repeat' };
  const texture = device.createTexture({ data: noise, width: size, height: size, format: 'rgba8unorm', sampler });
  pipeline.uniforms.set({ ...values, ...Object.fromEntries(samplers.map((name) => [name, texture])) });
  const streams = attributes.map((name) => ({ layout: { [name]: 'float32x4' }, data: attributeValues(name) }));
  const vertices = streams.length > 0 ? device.createVertexArray({ streams }) : undefined;
  return {
    draw: () =>
      device.render({ target, clear: { color: [0, 0, 0, 1] } }, (pass) => pass.draw({ pipeline, vertices, count })),
    read: (side) => target.read({ x: 0, y: 0, width: side, height: side }),
  };
}

async function drawFrames(contender, frames) {
  const start = performance.now();
  for (let frame = 0; frame < frames; frame++) contender.draw();
  await contender.read(1);
  return performance.now() - start;
}

/** How many frames fill a timing. The first frame compiles the shader, and does not count. */
async function calibrate(contender) {
  await drawFrames(contender, 1);
  for (let frames = 1; ; frames *= 4) {
    const ms = await drawFrames(contender, frames);
    if (ms > timingMs / 5) return Math.ceil((frames * timingMs) / ms);
  }
}

window.timeShader = async (json) => {
  const { sources, program } = JSON.parse(json);
  const contenders = { plain: plainWebgl2(sources) };
  for (const backend of ['webgl2', 'webgpu'])
    contenders[backend] = await translated(backend, program, contenders.plain.inputs);

  const [frames, runs, results] = [{}, {}, {}];
  for (const [name, contender] of Object.entries(contenders)) {
    frames[name] = await calibrate(contender);
    runs[name] = () => drawFrames(contender, frames[name]);
  }
  for (const { name, ms } of await race(runs, rounds)) {
    // As text, because Playwright takes seconds to hand over this many numbers.
    const pixels = (await contenders[name].read(size)).join();
    results[name] = { ms: ms / frames[name], pixels };
  }
  return results;
};
