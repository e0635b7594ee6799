import type { CompiledProgram } from '@biprism/device';
import { box } from '@biprism/mesh';
import { Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import fc from 'fast-check';
import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { DrawList } from '../src/render/draw-list.js';

// The order depends only on which program a material has, not on what is in it.
const newProgram = () =>
  ({ format: 1, reflection: { attributes: [], blocks: [], samplers: [] } }) as unknown as CompiledProgram;

function order(list: DrawList, scene: Scene, camera = new PerspectiveCamera()): Mesh[] {
  list.update(scene, camera.getViewMatrix() as Float64Array);
  return list.items.map(({ mesh }) => mesh);
}

test('opaque meshes are grouped by program, then material, then geometry', () => {
  const [first, second] = [newProgram(), newProgram()];
  const materials = [first, second, first].map((program) => new Material({ program }));
  const shapes = { x: box(), y: box() };
  const scene = new Scene();
  for (const name of ['1x', '0y', '2x', '0x', '1y', '0y']) {
    scene.add(new Mesh(shapes[name[1] as 'x' | 'y'], materials[Number(name[0])], { name }));
  }
  const list = new DrawList();
  const names = () =>
    order(list, scene)
      .map(({ name }) => name)
      .join(' ');
  expect(names()).toBe('0x 0y 0y 2x 1x 1y');
  materials[2].update({ blend: 'alpha' });
  scene.find('1y')!.removeFromParent();
  expect(names()).toBe('0x 0y 0y 1x 2x');
});

test('moving a mesh does not rebuild the list', () => {
  const scene = new Scene();
  const mesh = scene.add(new Mesh(box(), new Material({ program: newProgram(), blend: 'alpha' })));
  const list = new DrawList();
  order(list, scene);
  const [item] = list.items;
  mesh.translate(0, 0, -3);
  order(list, scene);
  expect(list.items[0]).toBe(item);
  expect(item.z).toBe(-3);
});

test('blended meshes stay back to front by the middle of their bounds, wherever the camera jumps', () => {
  const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -50, max: 50 })));
  const material = new Material({ program: newProgram(), blend: 'alpha' });
  const dotAt = (at: number[]) => ({
    attributes: { position: { data: Float32Array.from(at), size: 3 } },
    commands: [],
  });

  const meshes = fc.array(fc.tuple(point, point), { minLength: 60, maxLength: 80 });
  const property = fc.property(meshes, fc.array(point, { minLength: 3 }), (placements, eyes) => {
    const scene = new Scene();
    for (const [position, center] of placements) scene.add(new Mesh(dotAt(center), material, { position })).rotateY(1);
    const list = new DrawList();
    for (const position of eyes) {
      const camera = new PerspectiveCamera({ position, target: [0, 0, 0] });
      const depths = order(list, scene, camera).map((mesh) => {
        const world = vec3.transformMat4([], mesh.geometry.data.attributes.position.data, mesh.getWorldMatrix());
        return vec3.transformMat4(world, world, camera.getViewMatrix())[2];
      });
      expect(new Set(list.items).size).toBe(placements.length);
      expect(depths.every((depth, i) => i === 0 || depth >= depths[i - 1] - 1e-9)).toBe(true);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 25 });
});
