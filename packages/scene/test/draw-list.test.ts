import type { CompiledProgram } from '@biprism/device';
import { frustum } from '@biprism/math';
import { box } from '@biprism/mesh';
import { Cells, Material, Mesh, PerspectiveCamera, Scene, SceneNode } from '@biprism/scene';
import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { expect, test, vi } from 'vitest';
import { DrawList } from '../src/visibility/draw-list.js';
import { BoundsTable } from '../src/visibility/bounds-table.js';
import { DepthSort } from '../src/visibility/depth-sort.js';
import { SpatialIndex } from '../src/visibility/spatial-index.js';

// The order depends only on which program a material has, not on what is in it.
const newProgram = () =>
  ({ format: 1, reflection: { attributes: [], blocks: [], samplers: [] } }) as unknown as CompiledProgram;

test('batches go by program, then state, then geometry, and others stay as they are when one changes', () => {
  const [first, second] = [newProgram(), newProgram()];
  const materials = [
    new Material({ program: first }),
    new Material({ program: second }),
    new Material({ program: first, cull: 'back' }),
  ];
  const shapes = { x: box(), y: box() };
  const scene = new Scene();
  for (const name of ['1x', '0y', '2x', '0x', '1y', '0y']) {
    scene.add(new Mesh(shapes[name[1] as 'x' | 'y'], materials[Number(name[0])], { name }));
  }
  const names = () => DrawList.of(scene).batches.sorted.map(({ meshes }) => meshes.map(({ name }) => name).join('+'));
  expect(names()).toEqual(['0x', '0y+0y', '2x', '1x', '1y']);
  const { version } = DrawList.of(scene);
  materials[2].update({ blend: 'alpha' });
  scene.find('1y')!.removeFromParent();
  scene.translate(1, 0, 0);
  expect(names()).toEqual(['0x', '0y+0y', '1x', '2x']);
  expect(DrawList.of(scene).version - version).toBe(2);
});

test('the depth sort orders by depth, then by arrival', () => {
  const sorter = new DepthSort();
  // Equal depths, depths that only the comparison can tell apart, and outliers.
  const depth = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.double({ min: 1, max: 1.000001, noNaN: true }),
    fc.double({ min: -1e9, max: 1e9, noNaN: true }),
  );
  const property = fc.property(fc.array(depth, { maxLength: 300, size: 'max' }), (depths) => {
    sorter.reserve(depths.length);
    sorter.depths.set(depths);
    sorter.ranks.set(depths.map((_, i) => -i));
    const expected = depths.map((_, i) => i).sort((a, b) => depths[a] - depths[b] || b - a);
    expect([...sorter.sort(depths.length).subarray(0, depths.length)]).toEqual(expected);
  });
  fc.assert(property, { seed: 5 });
});

test('the index keeps every box with a corner in view, and agrees with testing each, as they move and come', () => {
  let seed = 7;
  const within = (reach: number) => ((seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1) * reach;
  const root = new SceneNode();
  const sheared = root.add(new SceneNode({ scale: [3, 1, 0.5] }));
  const store = root.updatedStore();
  const table = new BoundsTable(store);
  const tested = vi.spyOn(SpatialIndex.prototype, 'cull');
  const nodes: SceneNode[] = [];
  const scatter = (node: SceneNode) =>
    node.setPosition(within(20), within(40), within(80)).rotateX(within(3)).rotateY(within(3));
  for (let round = 0; round < 6; round++) {
    for (let i = 0; i < 200; i++) nodes.push(scatter(sheared.add(new SceneNode())));
    for (let i = round; i < nodes.length; i += 23) scatter(nodes[i]);
    store.update();
    for (const { id } of nodes) table.set(id, { center: [1, 0, 0], extent: [1, 1, 1], radius: Math.sqrt(3) }, 0);

    const camera = scatter(new PerspectiveCamera({ far: 90 })).lookAt([0, 0, 0]) as PerspectiveCamera;
    const matrix = camera.getProjectionMatrix(new Float64Array(16), 1);
    const planes = frustum.fromMat4(frustum.create(), mat4.multiply(matrix, matrix, camera.getViewMatrix()));
    const cull = (useIndex) => {
      const visible = new Uint8Array(store.stamps.length);
      table.cull(visible, planes, useIndex);
      store.epoch++;
      return nodes.filter(({ id }) => visible[id]);
    };
    const [indexed, plain] = [true, false].map(cull);
    // They keep still for long enough to be indexed anew.
    for (let pass = 0; pass < 150; pass++) cull(true);
    expect(cull(true).map(({ id }) => id)).toEqual(plain.map(({ id }) => id));
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [2 * (i & 1), (i & 2) - 1, (i & 4) / 2 - 1]);
    const inView = nodes.filter((node) =>
      corners.some((corner) => frustum.containsPoint(planes, vec3.transformMat4([], corner, node.getWorldMatrix()))),
    );
    expect(inView.length).toBeGreaterThan(0);
    expect(inView.filter((node) => !indexed.includes(node))).toHaveLength(0);
    expect(indexed.map(({ id }) => id)).toEqual(plain.map(({ id }) => id));
    expect(indexed.length).toBeLessThan(1.2 * inView.length + 5);
  }
  expect(new Set(tested.mock.contexts).size).toBeGreaterThan(2);
});

test('a computed visible set leaves out a room that only a turn back could show', () => {
  // A U: from the first room east, then north, then west again.
  const cells = new Cells();
  const rooms = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([x, z]) => cells.add(new SceneNode(), { min: [x, 0, z], max: [x + 1, 1, z + 1] }));
  const door = (x0: number, z0: number, x1: number, z1: number) => [
    [x0, 0, z0],
    [x1, 0, z1],
    [x1, 1, z1],
    [x0, 1, z0],
  ];
  cells.connect(rooms[0], rooms[1], door(1, 0.4, 1, 0.6));
  cells.connect(rooms[1], rooms[2], door(1.4, 1, 1.6, 1));
  cells.connect(rooms[2], rooms[3], door(1, 1.4, 1, 1.6));
  cells.computeVisibleSets();
  expect(
    rooms.map(({ visibleSet }) =>
      visibleSet!
        .map((cell) => rooms.indexOf(cell))
        .sort()
        .join(''),
    ),
  ).toEqual(['12', '023', '013', '12']);
  expect(() => cells.connect(rooms[0], rooms[0], door(0, 0, 1, 1))).toThrow('connect takes two cells');
});

test('a sphere follows a turn where the mesh lies off its origin, or under a parent that stretches', () => {
  const material = new Material({ program: newProgram() });
  const aside = box();
  aside.attributes.position.data.forEach((value, i, data) => (data[i] = value + (i % 3 ? 0 : 5)));
  const scene = new Scene();
  const arm = scene.add(new Mesh(aside, material));
  const rod = scene.add(new SceneNode({ scale: [1, 3, 1] })).add(new Mesh(box(), material, { scale: [2, 1, 1] }));
  const { bounds } = DrawList.of(scene);
  for (const mesh of [arm, rod]) bounds.set(mesh.id, mesh.geometry.bounds, 0);
  arm.rotateZ(Math.PI / 2);
  rod.rotateZ(Math.PI / 2);
  DrawList.of(scene);
  const spheres = new Float64Array(8);
  [arm, rod].forEach(({ id }, i) => bounds.sphere(spheres, 4 * i, id));
  expect(spheres[1]).toBeCloseTo(5);
  expect(spheres[7]).toBeCloseTo((6 * Math.sqrt(3)) / 2);
});
