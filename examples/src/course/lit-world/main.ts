import { spherical } from '@biprism/math';
import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { vec3 } from 'gl-matrix';
import { buildWorld } from './world.js';

export default async function (options: RendererOptions): Promise<Renderer> {
  const lamp = [0, 2.3, 0] as const;
  const scene = new Scene({
    uniforms: { toSun: vec3.normalize(vec3.create(), [-0.8, 0.36, -0.3]), lampPosition: lamp },
  });
  scene.add(buildWorld(lamp));

  const camera = new PerspectiveCamera({ near: 0.5, far: 400 });
  const orbit = spherical.create(15.5);
  const eye = vec3.create();

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    orbit.azimuth = 0.15 * (2 - time);
    orbit.elevation = 0.17 + 0.05 * Math.sin(0.3 * (time - 2));
    camera.setPosition(spherical.toVec3(eye, orbit)).translate(lamp).lookAt(lamp);
    renderer.render(scene, camera);
  });
}
