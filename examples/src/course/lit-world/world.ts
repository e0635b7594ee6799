import { box, cone, cylinder, plane, sphere, type MeshData } from '@biprism/mesh';
import { Material, Mesh, SceneNode, type UniformValues } from '@biprism/scene';
import { Shadow } from '@biprism/scene/lighting';
import { PointLight } from '@biprism/scene/materials';
import type { ReadonlyVec3 } from 'gl-matrix';
import program from './world.frag';

const [block, drum, roof, ball] = [box(), cylinder({ segments: 48 }), cone({ segments: 48 }), sphere()];
const [pillar, spire, bead] = [cylinder({ segments: 12 }), cone({ segments: 12 }), sphere({ segments: 10, rings: 6 })];
const marble = { albedo: [0.72, 0.66, 0.58], roughness: 0.5 };
const gold = { albedo: [1, 0.7, 0.25], roughness: 0.25, metallic: 1 };

/** Meshes are on layer 1, which alone casts shadows, unless they are moved to this one. */
const shadowless = { layers: 2 };

type Part = (shape: MeshData, surface: UniformValues, position: ReadonlyVec3, scale: ReadonlyVec3 | number) => Mesh;

function buildTemple(part: Part): SceneNode {
  const temple = new SceneNode({ name: 'temple' });
  for (let step = 0; step < 3; step++) {
    temple.add(part(drum, marble, [0, 0.125 + step / 4, 0], [8.4 - step, 0.25, 8.4 - step]));
  }
  for (let i = 0; i < 10; i++) {
    const column = temple.add(new SceneNode()).rotateY(((i + 0.5) * Math.PI) / 5);
    column.add(part(block, marble, [0, 0.83, 2.6], [0.62, 0.16, 0.62]));
    column.add(part(pillar, marble, [0, 2.4, 2.6], [0.4, 3, 0.4]));
    column.add(part(block, marble, [0, 3.92, 2.6], [0.62, 0.16, 0.62]));
  }
  temple.add(part(drum, marble, [0, 4.25, 0], [6.2, 0.5, 6.2]));
  temple.add(part(roof, { albedo: [0.9, 0.42, 0.25], roughness: 0.35, metallic: 1 }, [0, 5.25, 0], [7, 1.5, 7]));
  temple.add(part(ball, gold, [0, 6.1, 0], 0.5));
  temple.add(part(pillar, gold, [0, 1.1, 0], [0.5, 0.7, 0.5]));
  return temple;
}

function buildTree(part: Part, shade: number): SceneNode {
  const needles = { albedo: [0.03 + 0.09 * shade, 0.17 + 0.06 * shade, 0.07] };
  const tree = new SceneNode();
  tree.add(part(pillar, { albedo: [0.16, 0.08, 0.04] }, [0, 0.4, 0], [0.3, 0.8, 0.3]));
  for (let tier = 0; tier < 3; tier++) {
    const width = 2 - 0.45 * tier;
    tree.add(part(spire, needles, [0, 1.4 + 0.75 * tier, 0], [width, 1.6 - 0.1 * tier, width]));
  }
  return tree;
}

function buildLamp(part: Part, position: ReadonlyVec3, size: number, light: PointLight): SceneNode {
  const lamp = new SceneNode({ position });
  // It would shut its own light in.
  lamp.add(
    Object.assign(
      part(size > 0.5 ? ball : bead, { albedo: [0, 0, 0], glow: [9, 4, 1.2] }, [0, 0, 0], size),
      shadowless,
    ),
  );
  lamp.add(light);
  return lamp;
}

export function buildWorld(lampPosition: ReadonlyVec3): SceneNode {
  const material = new Material({ name: 'lit', program, cull: 'back' });
  const part: Part = (shape, uniforms, position, scale) => new Mesh(shape, material, { position, scale, uniforms });
  const root = new SceneNode();
  root.add(Object.assign(part(plane(), { albedo: [0.09, 0.19, 0.06], roughness: 1 }, [0, 0, 0], 400), shadowless));
  root.add(buildTemple(part));
  const [color, shadow] = [[1, 0.5, 0.16] as const, new Shadow({ size: 512, layers: 1 })];
  root.add(buildLamp(part, lampPosition, 0.8, new PointLight({ color, intensity: 14, range: 16, shadow })));
  for (let i = 0; i < 16; i++) {
    const [x, z] = [Math.sin, Math.cos].map((wave) => 6.2 * wave(((i + 0.5) * Math.PI) / 8));
    root.add(part(pillar, marble, [x, 0.17, z], [0.14, 0.34, 0.14]));
    root.add(buildLamp(part, [x, 0.44, z], 0.2, new PointLight({ color, intensity: 0.5, range: 2 })));
  }

  // Turning by the golden angle spreads the trees evenly, and never in rows.
  for (let i = 0; i < 110; i++) {
    const variety = (i * 0.7549) % 1;
    const distance = i < 9 ? 8 + 0.4 * i : 20 + 0.35 * i;
    const tree = root.add(buildTree(part, variety));
    tree.setPosition(distance * Math.sin(2.4 * i + 1), 0, distance * Math.cos(2.4 * i + 1));
    tree.setScale((i < 9 ? 0.5 : 1.2) * (1 + 0.6 * variety));
  }
  // Hills hide the edge of the ground.
  for (let i = 0; i < 36; i++) {
    const [distance, height] = [120 + 2 * i, 7 + (0.3 * i + 6) * ((i * 0.7549) % 1)];
    const position = [distance * Math.sin(2.4 * i), height / 2, distance * Math.cos(2.4 * i)] as const;
    root.add(Object.assign(part(spire, { albedo: [0.04, 0.07, 0.1] }, position, [80, height, 80]), shadowless));
  }
  return root;
}
