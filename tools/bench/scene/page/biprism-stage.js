import { createRenderer, PerspectiveCamera, Scene } from '@biprism/scene';
import { AmbientLight, DirectionalLight } from '@biprism/scene/materials';
import { fov, lightFrom } from './layout.js';

/** All but what is drawn. */
export async function biprismStage(canvas, backend, { distance, far }) {
  const renderer = await createRenderer({ canvas, backend, antialias: false });
  const scene = new Scene();
  scene.add(new AmbientLight({ intensity: 0.2 }));
  scene.add(new DirectionalLight({ position: lightFrom }));
  const camera = new PerspectiveCamera({ fov: (fov * Math.PI) / 180, near: 1, far, position: [0, 0, distance] });
  return {
    scene,
    moveCamera: (x) => camera.setPosition(x, 0, distance),
    render: () => renderer.render(scene, camera),
  };
}
