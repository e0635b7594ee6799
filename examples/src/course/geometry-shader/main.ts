import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { columns } from '../../shared/columns.js';
import { accents, backdrop } from '../../shared/palette.js';
import program from './beads.frag';

// One point for each bead of a ball, from its top down. Each is a golden angle further round, as a sunflower's seeds are.
function beadBall(count: number): MeshData {
  const [positions, radii, materials] = [new Float32Array(3 * count), new Float32Array(count), new Int32Array(count)];
  for (let i = 0; i < count; i++) {
    const [around, y] = [2.39996 * i, 1 - (2 * i + 1) / count];
    const out = Math.sqrt(1 - y * y);
    positions.set([out * Math.cos(around), y, out * Math.sin(around)], 3 * i);
    radii[i] = 0.125 + 0.05 * out;
    materials[i] = Math.floor(2 - 2 * y);
  }
  return {
    attributes: {
      position: { data: positions, size: 3 },
      radius: { data: radii, size: 1 },
      material: { data: materials, size: 1 },
    },
    commands: [{ primitive: 'points' }],
  };
}

export default async function (options: RendererOptions): Promise<Renderer> {
  const points = beadBall(144);
  const material = new Material({ program, uniforms: { colors: accents.flat() } });
  const camera = new PerspectiveCamera({ position: [0, 0, 6], fov: 0.54 });
  const [numbered, labelled] = [false, true].map((byAttribute) => {
    const scene = new Scene({ background: backdrop });
    return { scene, beads: scene.add(new Mesh(points, material, { uniforms: { byAttribute } })) };
  });
  const passes = columns({
    'By gl_PrimitiveID': { scene: numbered.scene, camera },
    'By attribute': { scene: labelled.scene, camera },
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    for (const { beads } of [numbered, labelled]) beads.setEuler(0.25, 0, 0).rotateY(0.25 * time);
    renderer.renderPasses(passes);
  });
}
