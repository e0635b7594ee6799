import { expect } from 'vitest';
import { cover, onBoth } from './harness.js';

onBoth('a subroutine uniform selects a function by its name or index', async ({ pipeline, values }) => {
  const drawn = await pipeline(
    cover,
    `subroutine float Step(float); subroutine void Edit(inout float x); subroutine float Other(float x);
    subroutine uniform Step first, chain[2]; subroutine uniform Edit edit;
    subroutine(Step) float twice(float x) { return 2.0 * x; }
    layout(index = 0) subroutine(Step, Other) float square(float x) { return x * x; }
    subroutine(Edit) void keep(inout float x) {}
    void main() {
      float x = 3.0;
      for (int i = 0; i < chain.length(); i++) x = chain[i](x);
      color = vec4(first(5), x, 7, twice(0.5));
      edit(color.z);
    }
    subroutine(Edit) void negate(inout float x) { x = -x; }`,
  );
  const after = (set: object) => values(1, 1, { pipeline: drawn, count: 3, uniforms: drawn.uniforms.set(set) });
  expect(await after({})).toEqual([10, 12, 7, 1]);
  expect(await after({ first: 'square', chain: ['square', 'twice'], edit: 'negate' })).toEqual([25, 18, -7, 1]);
  expect(await after({ first: 1, 'chain[1]': 'square', edit: 2 })).toEqual([10, 81, 7, 1]);
  expect(() => drawn.uniforms.set('first', 'twise')).toThrow('Did you mean "twice"?');
  expect(() => drawn.uniforms.set('first', 3)).toThrow('"first" has no subroutine 3');
});
