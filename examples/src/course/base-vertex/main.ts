import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { wedgeIndices, wedgePositions } from '../../shared/wedge.js';
import program from './numbered.glsl';

// Vertices 0 to 5 are the lying wedge. Vertices 6 to 11 are the same, stood upright and pushed back.
const positions = new Float32Array(36);
for (let i = 0; i < 18; i += 3) {
  const [x, y, z] = wedgePositions.slice(i, i + 3);
  positions.set([x, y, z + 0.15], i);
  positions.set([-y, x, z - 0.15], i + 18);
}

const wedges: MeshData = {
  attributes: { position: { data: positions, size: 3 } },
  commands: [
    { primitive: 'triangles', indices: wedgeIndices },
    { primitive: 'triangles', indices: wedgeIndices, baseVertex: 6 },
  ],
};

export default async function (options: RendererOptions): Promise<Renderer> {
  const scene = new Scene({ background: [0.07, 0.09, 0.13] });
  const camera = new PerspectiveCamera({ position: [0, 0, 4.6] });
  const mesh = scene.add(new Mesh(wedges, new Material({ program, cull: 'back' })));

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    mesh.setEuler(0.12, 0.6 * Math.sin(0.6 * time + 0.5), 0);
    renderer.render(scene, camera);
  });
}
