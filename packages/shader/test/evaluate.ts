import { expect } from 'vitest';
import { commands } from 'vitest/browser';

export { expectClose, onBoth } from '../../device/test/harness.js';

export const corners = 'vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1)';

export async function pipelineOf(gpu, sources, state?) {
  return gpu.device.createPipeline({ program: await commands.compileGlsl(sources), ...state });
}

/**
 * Draws one pixel for each case, `[expression, value]`, and compares. `zero` and `one` are uniforms,
 * so that what depends on them is worked out by the GPU and not by a compiler.
 */
export async function expectValues(gpu, declarations, cases, { uniforms = {}, version = '330' } = {}) {
  const branches = cases.map(([expression, value], x) => {
    const padding = ', 0'.repeat(4 - [value].flat().length);
    return `if (bp_x == ${x}) result = vec4(${expression}${padding});`;
  });
  const pipeline = await pipelineOf(gpu, {
    'test.frag': `#version ${version}
      precision highp float;
      uniform int zero; uniform float one;
      out vec4 result;
      ${declarations}
      void main() { int bp_x = int(gl_FragCoord.x); ${branches.join('\n')} }`,
  });
  pipeline.uniforms.set({ one: 1, ...uniforms });
  const pixels = await gpu.values(cases.length, 1, { pipeline, count: 3 });
  const actual = cases.map(([expression, value], x) => {
    const near = (wanted, i) => (Math.abs(pixels[4 * x + i] - wanted) < 2e-3 ? wanted : pixels[4 * x + i]);
    return [expression, Array.isArray(value) ? value.map(near) : near(value, 0)];
  });
  expect(actual).toEqual(cases);
}
