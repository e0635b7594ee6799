import { box, cone, cylinder, plane, sphere, type MeshData } from '@biprism/mesh';
import { Material, Mesh, SceneNode } from '@biprism/scene';
import type { ReadonlyVec3 } from 'gl-matrix';
import world from './world.frag';
import shadowProgram from './shadow.glsl';
import skyProgram from './sky.glsl';

const [block, pillar, spire, ball, patch] = [box(), cylinder(), cone(), sphere(), plane()];

/** The two kinds of mesh that the world is built from. */
interface Kit {
  part(shape: MeshData, albedo: number[], position: ReadonlyVec3, scale: ReadonlyVec3): Mesh;
  shadow(position: ReadonlyVec3, scale: ReadonlyVec3): Mesh;
}

function createKit(): Kit {
  const lit = new Material({ name: 'lit', program: world, cull: 'back' });
  const shade = new Material({ name: 'shadow', program: shadowProgram, blend: 'alpha' });
  return {
    part: (shape, albedo, position, scale) => new Mesh(shape, lit, { position, scale, uniforms: { albedo } }),
    shadow: (position, scale) => new Mesh(patch, shade, { position, scale }).rotateY(-0.36),
  };
}

function buildTemple({ part, shadow }: Kit): SceneNode {
  const marble = [0.72, 0.66, 0.58];
  const temple = new SceneNode({ name: 'temple' });
  for (let step = 0; step < 3; step++) {
    temple.add(part(pillar, marble, [0, 0.125 + step / 4, 0], [8.4 - step, 0.25, 8.4 - step]));
  }
  for (let i = 0; i < 10; i++) {
    const column = temple.add(new SceneNode()).rotateY(((i + 0.5) * Math.PI) / 5);
    column.add(part(block, marble, [0, 0.83, 2.6], [0.62, 0.16, 0.62]));
    column.add(part(pillar, marble, [0, 2.4, 2.6], [0.4, 3, 0.4]));
    column.add(part(block, marble, [0, 3.92, 2.6], [0.62, 0.16, 0.62]));
  }
  temple.add(part(pillar, marble, [0, 4.25, 0], [6.2, 0.5, 6.2]));
  temple.add(part(spire, [0.5, 0.14, 0.07], [0, 5.25, 0], [7, 1.5, 7]));
  temple.add(part(ball, [0.9, 0.6, 0.15], [0, 6.1, 0], [0.45, 0.45, 0.45]));
  temple.add(part(pillar, marble, [0, 1.1, 0], [0.8, 0.7, 0.8]));
  temple.add(shadow([2.4, 0.03, 0.9], [17, 1, 11]));
  return temple;
}

function buildTree({ part, shadow }: Kit, shade: number): SceneNode {
  const needles = [0.03 + 0.09 * shade, 0.17 + 0.06 * shade, 0.08];
  const tree = new SceneNode();
  tree.add(part(pillar, [0.16, 0.08, 0.04], [0, 0.4, 0], [0.3, 0.8, 0.3]));
  tree.add(part(spire, needles, [0, 1.6, 0], [2, 2, 2]));
  tree.add(part(spire, needles, [0, 2.6, 0], [1.4, 1.7, 1.4]));
  tree.add(shadow([1.1, 0.03, 0.4], [4.6, 1, 2.2]));
  return tree;
}

export function buildWorld(lampPosition: ReadonlyVec3): SceneNode {
  const kit = createKit();
  const root = new SceneNode();
  root.add(new Mesh(ball, new Material({ name: 'sky', program: skyProgram, cull: 'front' }), { scale: 600 }));
  root.add(kit.part(patch, [0.06, 0.15, 0.06], [0, 0, 0], [600, 1, 600]));
  root.add(buildTemple(kit));
  root.add(kit.part(ball, [0, 0, 0], lampPosition, [0.9, 0.9, 0.9])).uniforms.set('glow', [5, 2.6, 0.8]);

  // Turning by the golden angle spreads the trees evenly, and never in rows.
  for (let i = 0; i < 110; i++) {
    const variety = (i * 0.7549) % 1;
    const distance = i < 9 ? 7.5 + 0.4 * i : 20 + 0.35 * i;
    const tree = root.add(buildTree(kit, variety));
    tree.setPosition(distance * Math.sin(2.4 * i + 1), 0, distance * Math.cos(2.4 * i + 1));
    tree.setScale((i < 9 ? 0.5 : 1.2) * (1 + 0.6 * variety));
  }
  return root;
}
