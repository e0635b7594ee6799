import { spherical } from '@biprism/math';
import { box, cone, cylinder, sphere, torus, type MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import { amber, backdrop, blue, ivory, linear, rose, slate, teal, type Color } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './diffuse.frag';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const sun = ui.slider('Sun', { min: 0, max: 1.5, value: 0.95, step: 0.01 });
  const height = ui.slider('Height of the sun', { min: 0, max: 90, value: 35, step: 1 });
  const ambient = ui.slider('Ambient', { min: 0, max: 0.5, value: 0.05, step: 0.01 });
  const showNormals = ui.toggle('Show normals', false);

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ fov: 0.5, position: [0, 3.5, 8.8], target: [0, 0.45, 0] });
  const material = new Material({ program, cull: 'back' });
  const add = (shape: MeshData, color: Color, position: ReadonlyVec3): Mesh =>
    scene.add(new Mesh(shape, material, { position, uniforms: { albedo: linear(color) } }));
  add(cylinder({ radius: 3, height: 0.2, segments: 96 }), slate, [0, -0.1, 0]);
  add(sphere({ radius: 1, segments: 64 }), amber, [0, 1, 0]);
  add(cone({ radius: 0.7, height: 2.3, segments: 64 }), teal, [-1.9, 1.15, -0.7]);
  add(box({ width: 1.1, height: 1.7, depth: 1.1 }), blue, [1.95, 0.85, -0.6]).rotateY(0.5);
  add(torus({ radius: 0.52, tube: 0.22 }), rose, [1.3, 0.22, 1.7]);
  add(sphere({ radius: 0.42 }), ivory, [-1.45, 0.42, 1.6]);

  const toSun = vec3.create();
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    spherical.toVec3(toSun, { radius: 1, azimuth: 0.4 * time - 1.7, elevation: (height.value * Math.PI) / 180 });
    scene.uniforms.set({ toSun, sun: sun.value, ambient: ambient.value, showNormals: showNormals.value });
    renderer.render(scene, camera);
  });
}
