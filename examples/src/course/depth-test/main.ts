import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import program from '../../shared/wedge.glsl';
import { wedgeIndices, wedgePositions } from '../../shared/wedge.js';

const wedge: MeshData = {
  attributes: { position: { data: new Float32Array(wedgePositions), size: 3 } },
  commands: [{ primitive: 'triangles', indices: wedgeIndices }],
};

export default async function (options: RendererOptions): Promise<Renderer> {
  const scene = new Scene({ background: [0.07, 0.09, 0.13] });
  const camera = new PerspectiveCamera({ position: [0, 0, 4.6] });
  const material = new Material({ program, cull: 'back', depthTest: 'less' });

  const near = scene.add(new Mesh(wedge, material, { drawOrder: 1, uniforms: { color: [1, 0.62, 0.2] } }));
  const far = scene.add(new Mesh(wedge, material, { drawOrder: 2, uniforms: { color: [0.1, 0.78, 0.76] } }));
  near.translate(0, 0, 0.15);
  far.translate(0, 0, -0.15).rotateZ(Math.PI / 2);

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    scene.setEuler(0.12, 0.6 * Math.sin(0.6 * time + 0.5), 0);
    renderer.render(scene, camera);
  });
}
