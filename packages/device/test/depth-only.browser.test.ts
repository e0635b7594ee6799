import { depthOnlyProgram } from '@biprism/device';
import { expect } from 'vitest';
import tinted from '../../../tools/checks/test/formats/1/tinted.json';
import { compile, cover, expectClose, onBoth } from './harness.js';

/** Draws the variant into a depth texture of four pixels, and gives their depths. */
async function depthsOf(gpu, program, uniforms = {}, draw = { count: 3 }) {
  const { device } = gpu;
  const map = device.createTexture({ width: 4, height: 1, format: 'depth32float', sampler: { filter: 'nearest' } });
  const target = device.createRenderTarget({ width: 4, height: 1, color: [], depth: map });
  const pipeline = device.createPipeline({ program: depthOnlyProgram(program), depthTest: 'less', depthWrite: true });
  pipeline.uniforms.set(uniforms);
  device.render({ target, clear: { depth: 1 } }, (pass) => pass.draw({ pipeline, ...draw }));
  const show = await gpu.pipeline(
    cover,
    'uniform sampler2D map; void main() { color = texelFetch(map, ivec2(gl_FragCoord.xy), 0); }',
  );
  show.uniforms.set({ map });
  return (await gpu.values(4, 1, { pipeline: show, count: 3 })).filter((_, index) => index % 4 === 0);
}

const fragmentSamplers = ({ reflection }) =>
  reflection.samplers.filter(({ stages }) => stages.includes('fragment')).map(({ name }) => name);

onBoth('a depth-only variant moves vertices as the program does, and needs no texture for its colour', async (gpu) => {
  const program = await compile(
    cover.replace('z, 1', 'z + 0.25 * float(gl_VertexID == 1 ? 3 : -1), 1'),
    'uniform sampler2D albedo; void main() { color = texture(albedo, vec2(0)); }',
  );
  expect(fragmentSamplers(depthOnlyProgram(program))).toEqual([]);
  // z = 0.5 + x / 4, at x = ±0.25 and ±0.75.
  expectClose(await depthsOf(gpu, program, { z: 0.5 }), [0.65625, 0.71875, 0.78125, 0.84375], 1e-4);
});

onBoth('it keeps what decides a discard or a depth, and nothing else', async (gpu) => {
  const program = await compile(
    cover,
    `uniform sampler2D mask, albedo, shadows; uniform float cutoff;
     float shade() { return texture(shadows, vec2(0)).r; }
     void cut(float alpha) { if (alpha < cutoff) discard; }
     void main() {
       int x = int(gl_FragCoord.x);
       vec4 base = texture(albedo, vec2(0));
       gl_FragDepth = 0.25;
       if (x == 3) return;
       base *= shade();
       float alpha = texelFetch(mask, ivec2(x, 0), 0).r;
       cut(alpha);
       gl_FragDepth = alpha / 2.0;
       color = base * alpha;
     }`,
  );
  expect(fragmentSamplers(depthOnlyProgram(program))).toEqual(['mask']);
  const mask = gpu.device.createTexture({
    width: 4,
    height: 1,
    format: 'r8unorm',
    data: Uint8Array.of(255, 0, 204, 0),
  });
  expectClose(await depthsOf(gpu, program, { mask, cutoff: 0.5 }), [0.5, 1, 0.4, 0.25], 1e-4);
});

onBoth('it leaves the colours of a target alone', async (gpu) => {
  const program = await compile(cover, 'void main() { if (gl_FragCoord.x < 1.0) discard; color = vec4(1); }');
  const [caster, paint] = [depthOnlyProgram(program), program].map((one) =>
    gpu.device.createPipeline({ program: one, depthTest: 'less', depthWrite: true }),
  );
  const under = await gpu.pipeline(cover, 'void main() { color = vec4(0, 1, 0, 1); }', { depthTest: 'less' });
  under.uniforms.set({ z: 0.5 });
  expect(
    await gpu.sketch(
      2,
      1,
      [caster, under].map((pipeline) => ({ pipeline, count: 3 })),
    ),
  ).toEqual(['G.']);
  expect(
    await gpu.sketch(
      2,
      1,
      [paint, under].map((pipeline) => ({ pipeline, count: 3 })),
    ),
  ).toEqual(['GW']);
});

onBoth('a program of format 1 has one too', async (gpu) => {
  const map = gpu.device.createTexture({ width: 1, height: 1, data: new Uint8Array(4) });
  const vertices = gpu.floats({ position: 'float32x3' }, [0, -1, 0.5, 4, -1, 0.5, 0, 3, 0.5]);
  expectClose(await depthsOf(gpu, tinted, { map }, { vertices }), [1, 1, 0.75, 0.75], 1e-4);
});
