import { createRenderer, Material, Mesh, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import program from './triangle.glsl';

export default async function (options: RendererOptions): Promise<Renderer> {
  const position = { data: new Float32Array([-0.5, -0.7, 0.5, -0.7, 0, 0.7]), size: 2 };
  const material = new Material({ program, uniforms: { color: [1, 0.6, 0.2] } });

  const scene = new Scene({ background: [0.07, 0.09, 0.13] });
  scene.add(new Mesh({ attributes: { position }, commands: [{ primitive: 'triangles' }] }, material));

  const renderer = await createRenderer(options);
  return renderer.start(() => renderer.render(scene));
}
