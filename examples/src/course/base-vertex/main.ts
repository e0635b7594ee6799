import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { wedgeIndices, wedgePositions } from '../../shared/wedge.js';
import program from './numbered.glsl';

// Vertices 0 to 5 are the lying wedge. Vertices 6 to 11 are the same, stood upright and moved aside.
const positions = new Float32Array(36);
for (let i = 0; i < 18; i += 3) {
  const [x, y, z] = wedgePositions.slice(i, i + 3);
  positions.set([x - 0.8, y, z], i);
  positions.set([1.6 - y, x, z], i + 18);
}

const wedges = (baseVertex: number): MeshData => ({
  attributes: { position: { data: positions, size: 3 } },
  commands: [
    { primitive: 'triangles', indices: wedgeIndices },
    { primitive: 'triangles', indices: wedgeIndices, baseVertex },
  ],
});

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const base = ui.choice('Base of the second draw', ['6', '0']);

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ position: [0.1, 0, 5.1] });
  const geometries = { 6: wedges(6), 0: wedges(0) };
  const mesh = scene.add(new Mesh(geometries[6], new Material({ program, cull: 'back' })));

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    mesh.geometry = geometries[base.value];
    mesh.setEuler(0.12, -0.15 - 0.25 * Math.sin(0.6 * time + 1), 0);
    renderer.render(scene, camera);
  });
}
