import { box } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { AmbientLight, DirectionalLight, LambertMaterial } from '@biprism/scene/materials';

const scene = new Scene();
scene.add(new AmbientLight({ intensity: 0.2 }));
scene.add(new DirectionalLight({ position: [1, 2, 3] }));
const crate = scene.add(new Mesh(box(), new LambertMaterial({ color: [1, 0, 0] })));
const camera = new PerspectiveCamera({ position: [0, 0, 3] });

const renderer = await createRenderer({ canvas: document.querySelector('canvas') });
renderer.start(({ delta }) => {
  crate.rotateY(delta);
  renderer.render(scene, camera);
});
