import { box, computeBounds, cone, cylinder, measureModel, plane, sphere, torus, vertexCount } from '@biprism/mesh';
import { describe, expect, test } from 'vitest';
import { cross, dot, expectNear, triangles } from './helpers.js';

const { PI } = Math;
const fine = { segments: 96 };

describe.each([
  ['box', box({ width: 1, height: 2, depth: 3 }), 22, 6, [0.5, 1, 1.5]],
  ['sphere', sphere({ radius: 2, ...fine }), 16 * PI, (32 * PI) / 3, [2, 2, 2]],
  ['cylinder', cylinder({ radius: 1, height: 3, ...fine }), 8 * PI, 3 * PI, [1, 1.5, 1]],
  ['cone', cone({ radius: 3, height: 4, ...fine }), 24 * PI, 12 * PI, [3, 2, 3]],
  ['plane', plane({ width: 2, depth: 4, widthSegments: 3 }), 8, 0, [1, 0, 2]],
  ['torus', torus({ radius: 2, tube: 1, ...fine, tubeSegments: 64 }), 8 * PI * PI, 4 * PI * PI, [3, 1, 3]],
])('%s', (_, mesh, area, volume, reach) => {
  test('has the area, the volume and the bounds of the true shape', () => {
    expect(measureModel(mesh).surfaceArea / area).toBeCloseTo(1, 2);
    const signed = triangles(mesh).reduce((sum, face) => sum + dot(cross(face), face[0]) / 6, 0);
    expect(Math.abs(signed - volume)).toBeLessThanOrEqual(volume * 0.005);
    const { min, max } = computeBounds(mesh);
    expectNear([...min.map((value) => -value), ...max], [...reach, ...reach]);
  });

  test('winds counter-clockwise around unit normals, with unmirrored uvs', () => {
    const [normals, uvs] = [triangles(mesh, 'normal'), triangles(mesh, 'uv')];
    const faults = triangles(mesh).filter((face, index) => {
      const direction = cross(face);
      const agrees = normals[index].every(
        (n) => Math.abs(dot(n, n) - 1) < 1e-5 && dot(n, direction) > 0.99 * Math.hypot(...direction),
      );
      return !agrees || cross(uvs[index].map((uv) => [...uv, 0]))[2] <= 0;
    });
    expect(faults).toEqual([]);
  });
});

test('indices widen when 16 bits would reach the restart value', () => {
  const mesh = plane({ widthSegments: 255, depthSegments: 255 });
  expect(vertexCount(mesh)).toBe(65536);
  expect(mesh.commands[0].indices).toBeInstanceOf(Uint32Array);
});

test('a bad option is named', () => {
  expect(() => sphere({ segments: 2 })).toThrow('sphere: segments is 2');
  expect(() => box({ width: NaN })).toThrow('box: width is NaN');
});
