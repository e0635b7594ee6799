import { box, packVertices, sphere, type MeshCommand, type MeshData } from '@biprism/mesh';
import { Mesh, OrthographicCamera, PerspectiveCamera, Scene, SceneNode } from '@biprism/scene';
import { UnlitMaterial } from '@biprism/scene/materials';
import { cameraRay, pick } from '@biprism/scene/picking';
import { expect, test } from 'vitest';

const material = new UnlitMaterial();
const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));
const at = (x: number, y: number) => ({ origin: [x, y, 5], direction: [0, 0, -2] });

/** A ladder: vertex i is at (i >> 1, 1 − i % 2). */
const ladder = (...commands: MeshCommand[]): MeshData => ({
  attributes: { position: { data: Float32Array.of(0, 1, 0, 0, 1, 1, 1, 0, 2, 1, 2, 0), size: 2 } },
  commands,
});

test('the nearest visible mesh is hit, in world space', () => {
  const scene = new Scene();
  const far = scene.add(new Mesh(box(), material));
  const group = scene.add(new SceneNode({ position: [0, 0, 2], scale: [4, 1, 1] }));
  const close = group.add(new Mesh(box(), material));
  scene.add(new Mesh(box(), material, { position: [0, 0, 9] }));
  const hit = pick(scene, at(0.2, 0.1))!;
  expect(hit.mesh).toBe(close);
  expect([hit.distance, hit.point, hit.normal]).toEqual([2.5, near(0.2, 0.1, 2.5), near(0, 0, 1)]);
  expect(pick(scene, at(1.9, 0))?.mesh).toBe(close);
  expect(pick(scene, at(2.1, 0))).toBeUndefined();
  expect(pick(scene, at(0, 0), { maxDistance: 2 })).toBeUndefined();
  expect(pick(scene, at(0, 0), { filter: (mesh) => mesh !== close })?.mesh).toBe(far);
  group.visible = false;
  expect(pick(scene, at(0, 0))?.mesh).toBe(far);
  expect(() => pick(scene, { origin: [0, 0, 0], direction: [0, 0, 0] })).toThrow('a direction');
});

test.each<[MeshCommand, number, number[]]>([
  [{ primitive: 'triangles', first: 1, indices: Uint8Array.of(0, 0, 1, 2, 4, 3, 5) }, 1, [4, 3, 5]],
  [{ primitive: 'triangle-strip' }, 3, [4, 3, 5]],
  [{ primitive: 'triangle-strip', first: 2, count: 4 }, 1, [4, 3, 5]],
  [{ primitive: 'triangle-strip', indices: Uint8Array.of(0, 1, 2, 9, 3, 5, 4), restart: 9 }, 1, [3, 5, 4]],
  [{ primitive: 'triangle-fan', indices: Uint16Array.of(2, 0, 1, 3), baseVertex: 2 }, 1, [4, 3, 5]],
])('%o', (command, triangle, vertices) => {
  const hit = pick(new Mesh(ladder({ primitive: 'points' }, command), material), at(1.9, 0.1));
  expect(hit).toMatchObject({ command: 1, triangle, vertices, distance: 5, normal: near(0, 0, 1) });
});

test('lines and points are hit within the radius', () => {
  const hit = (primitive: MeshCommand['primitive'], x: number, y: number, radius = 0.1) =>
    pick(new Mesh(ladder({ primitive, count: 4 }), material), at(x, y), { radius });
  expect(hit('lines', 1.05, 0.3)).toMatchObject({ vertices: [2, 3], point: near(1, 0.3, 0), triangle: undefined });
  expect(hit('lines', 1, 0.3, 0)).toBeUndefined();
  expect(hit('lines', 0.2, 0.2)).toBeUndefined();
  expect(hit('line-strip', 0.2, 0.2)?.vertices).toEqual([1, 2]);
  expect(hit('line-strip', 0.8, 0.2)).toBeUndefined();
  expect(hit('line-loop', 0.8, 0.2)?.vertices).toEqual([3, 0]);
  expect(hit('points', 1.05, 0.05)).toMatchObject({ vertices: [3], point: near(1, 0, 0), distance: 5 });
  expect(hit('points', 1.08, 0.08)).toBeUndefined();
});

test('culled faces are passed, and fronts stay outside when mirrored or flattened', () => {
  const first = (mesh: Mesh) => [pick(mesh, at(0.1, 0.2))?.distance, pick(mesh, at(0.1, 0.2))?.normal];
  expect(first(new Mesh(box(), new UnlitMaterial({ cull: 'front' })))).toEqual([5.5, near(0, 0, -1)]);
  expect(first(new Mesh({ ...box(), clockwise: true }, material))).toEqual([5.5, near(0, 0, 1)]);
  expect(first(new Mesh(box(), material, { scale: [-1, 1, 1] }))).toEqual([4.5, near(0, 0, 1)]);
  expect(first(new Mesh(box(), material, { scale: [1, 1, 0] }))).toEqual([5, near(0, 0, 1)]);
});

test('a packed sphere is hit where the true one is, all over and far from the origin', () => {
  const { mesh: packed } = packVertices(sphere());
  expect(packed.attributes.position.data).not.toBeInstanceOf(Float32Array);
  const ball = new Mesh(packed, material, { position: [1e7, 0, 0], scale: 2 });
  for (let i = 0; i < 200; i++) {
    const [x, y] = [0.004 * i * Math.cos(i), 0.004 * i * Math.sin(i)];
    expect(pick(ball, at(1e7 + x, y))!.point[2]).toBeCloseTo(Math.sqrt(1 - x * x - y * y), 1);
  }
});

test('an updated geometry is picked in its new shape', () => {
  const data = ladder({ primitive: 'triangle-strip' });
  const mesh = new Mesh(data, material);
  expect(pick(mesh, at(2.5, 0.1))).toBeUndefined();
  data.attributes.position.data[10] = 3;
  mesh.geometry.update();
  expect(pick(mesh, at(2.5, 0.1))?.triangle).toBe(3);
});

test('camera rays start on the near plane', () => {
  const wide = new PerspectiveCamera({
    fov: Math.PI / 2,
    near: 1,
    far: Infinity,
    position: [5, 0, 0],
    target: [0, 0, 0],
  });
  const corner = cameraRay(wide, 1, 1, 2);
  expect([...corner.origin]).toEqual(near(4, 1, -2));
  expect([...corner.direction]).toEqual(near(-0.4082, 0.4082, -0.8165));
  const parallel = cameraRay(new OrthographicCamera({ height: 4 }), -1, 0.5, 2);
  expect([...parallel.origin, ...parallel.direction]).toEqual(near(-4, 1, -0.1, 0, 0, -1));
});
