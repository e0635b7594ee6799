import { OrthographicCamera, PerspectiveCamera, SceneNode, type Camera } from '@biprism/scene';
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 7));

function project(camera: Camera, aspect: number, point: number[]): vec3 {
  const matrix = mat4.multiply([], camera.getProjectionMatrix([], aspect), camera.getViewMatrix());
  return vec3.transformMat4([], point, matrix);
}

test('a perspective camera maps its frustum to the clip cube', () => {
  const camera = new PerspectiveCamera({ fov: Math.PI / 2, near: 1, far: 5, position: [5, 0, 0], target: [0, 0, 0] });
  expect(project(camera, 2, [4, 1, -2])).toEqual(near([1, 1, -1]));
  expect(project(camera, 2, [0, -5, 5])).toEqual(near([-0.5, -1, 1]));
  camera.aspect = 1;
  camera.far = Infinity;
  expect(project(camera, 2, [3, 0, -2])).toEqual(near([1, 0, 0]));
});

test('an orthographic camera keeps its height, and follows its parent', () => {
  const camera = new OrthographicCamera({ height: 4, near: -1, far: 3 });
  new SceneNode({ position: [10, 0, 0] }).add(camera);
  expect(project(camera, 1.5, [13, -2, -3])).toEqual(near([1, -1, 1]));
});

test.each([
  [new PerspectiveCamera({ name: 'main', fov: 45 }), 'Camera "main": fov is in radians, between 0 and π, not 45.'],
  [new PerspectiveCamera({ near: 0 }), 'it needs 0 < near < far, but near is 0 and far is 1000'],
  [new OrthographicCamera({ far: Infinity }), 'a finite near < far'],
  [new OrthographicCamera({ height: 0 }), 'height must be above 0'],
  [new OrthographicCamera({ scale: 0 }), 'has a scale of 0'],
])('a camera that can show nothing says why (%#)', (camera, message) => {
  expect(() => project(camera, 1, [0, 0, 0])).toThrow(message);
});
