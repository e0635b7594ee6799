import { box } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { AmbientLight, DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import { backend, canvas, report } from './report.js';

const scene = new Scene();
scene.add(new AmbientLight({ intensity: 0.2 }));
scene.add(new DirectionalLight({ position: [1, 2, 3] }));
scene.add(new Mesh(box(), new LambertMaterial({ color: [0.8, 0.2, 0.1] }))).rotateY(0.5);
const camera = new PerspectiveCamera({ position: [0, 0, 3] });

createRenderer({ canvas, backend, antialias: false }).then((renderer) => report(() => renderer.render(scene, camera)));
