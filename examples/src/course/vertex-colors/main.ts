import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import program from './gradient.glsl';

const triangle: MeshData = {
  attributes: {
    position: { data: new Float32Array([-0.5, -0.7, 0.5, -0.7, 0, 0.7]), size: 2 },
    // Normalised: the shader reads 255 as 1.0.
    color: { data: new Uint8Array([255, 0, 0, 0, 255, 0, 0, 0, 255]), size: 3, normalized: true },
  },
  commands: [{ primitive: 'triangles' }],
};

export default async function (options: RendererOptions): Promise<Renderer> {
  const scene = new Scene({ background: [0.07, 0.09, 0.13] });
  scene.add(new Mesh(triangle, new Material({ program })));

  const renderer = await createRenderer(options);
  return renderer.start(() => renderer.render(scene));
}
