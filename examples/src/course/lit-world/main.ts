import { spherical } from '@biprism/math';
import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { Environment, Fog, Shadow } from '@biprism/scene/lighting';
import { DirectionalLight } from '@biprism/scene/materials';
import { AmbientOcclusion, Bloom, PostChain } from '@biprism/scene/post';
import { vec3 } from 'gl-matrix';
import { duskPanorama, toSun } from '../../shared/dusk.js';
import { buildWorld } from './world.js';

export default async function (options: RendererOptions): Promise<Renderer> {
  const lamp = [0, 2.3, 0] as const;
  const scene = new Scene();
  scene.add(buildWorld(lamp));
  scene.add(new Environment({ source: duskPanorama(), background: true, size: 64, intensity: 0.8 }));
  const shadow = new Shadow({ size: 1024, distance: 70, layers: 1 });
  scene.add(new DirectionalLight({ position: toSun, color: [1, 0.6, 0.32], intensity: 2.6, shadow }));
  scene.add(new Fog({ color: [0.36, 0.25, 0.3], density: 0.009, start: 18 }));

  const camera = new PerspectiveCamera({ near: 0.5, far: 400 });
  const orbit = spherical.create(15.5);
  const eye = vec3.create();

  const renderer = await createRenderer({ ...options, antialias: false });
  const post = new PostChain(renderer, { effects: [new AmbientOcclusion(), new Bloom()] });
  return renderer.start(({ time }) => {
    orbit.azimuth = 0.15 * (2 - time);
    orbit.elevation = 0.17 + 0.05 * Math.sin(0.3 * (time - 2));
    camera.setPosition(spherical.toVec3(eye, orbit)).translate(lamp).lookAt(lamp);
    post.render(scene, camera);
  });
}
