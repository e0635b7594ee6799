import { expect } from 'vitest';
import { cover, onBoth } from './harness.js';

onBoth('separate textures and samplers pass through parameters', async ({ device, pipeline, values }) => {
  const drawn = await pipeline(
    cover,
    `uniform texture2D ramp, lone, maps[2], sized; uniform sampler wrapped, clamped; uniform int which;
    float look(texture2D image, sampler state);
    float unused(texture2D image) { return texture(sampler2D(image, clamped), vec2(0)).r; }
    float outside(sampler2D both) { return texture(both, vec2(1.25, 0.5)).r; }
    float twice(sampler state, texture2D image) { return 2.0 * look(image, state); }
    float pick(texture2D all[2], int index) { return look(all[index], clamped); }
    int width(texture2D image) { return textureSize(image, 0).x; }
    void main() {
      color = vec4(look(ramp, wrapped) + 10.0 * look(ramp, clamped), twice(wrapped, lone), pick(maps, which), width(sized));
    }
    float look(texture2D image, sampler state) { return outside(sampler2D(image, state)); }`,
  );
  const row = (...texels: number[]) => {
    const options = { format: 'r32float', data: new Float32Array(texels), sampler: { filter: 'nearest' } };
    return device.createTexture({ width: texels.length, height: 1, ...options });
  };
  const [repeat, clamp] = ['repeat', 'clamp-to-edge'].map((wrap) => device.createSampler({ filter: 'nearest', wrap }));
  const ramp = row(1, 2);
  const names = drawn.program.reflection.samplers.map(({ name }) => name);
  expect(names.sort()).toEqual(['lone', 'maps[0]', 'maps[1]', 'ramp_clamped', 'ramp_wrapped', 'sized']);
  drawn.uniforms.set({
    ramp_wrapped: { texture: ramp, sampler: repeat },
    ramp_clamped: { texture: ramp, sampler: clamp },
    lone: row(4),
    maps: [row(5), row(6)],
    sized: row(0, 0, 0),
    which: 1,
  });
  expect(await values(1, 1, { pipeline: drawn, count: 3 })).toEqual([21, 8, 6, 3]);
});
