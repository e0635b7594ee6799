import { box } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { AmbientLight, DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import program from './crate.frag'; // with crate.vert beside it

const scene = new Scene({ background: [0.07, 0.08, 0.11] });
scene.add(new DirectionalLight({ position: [1, 2, 2], intensity: 0.9 }));
scene.add(new AmbientLight({ intensity: 0.15 }));

const painted = new Material({ program, uniforms: { paint: [1, 0.4, 0.08] }, cull: 'back' });
const crate = scene.add(new Mesh(box(), painted, { position: [0, 0.5, 0] }));
const stone = new LambertMaterial({ color: [0.1, 0.14, 0.2] });
scene.add(new Mesh(box(), stone, { position: [0, -0.05, 0], scale: [3, 0.1, 3] }));

const canvas = document.querySelector('canvas')!;
const camera = new PerspectiveCamera({ position: [0, 3, 4] });
new OrbitControls(camera, canvas, { target: [0, 0.5, 0] });

const asked = new URLSearchParams(location.search).get('backend');
const renderer = await createRenderer({ canvas, backend: asked === 'webgl2' || asked === 'webgpu' ? asked : 'auto' });
renderer.start(({ delta }) => {
  crate.rotateY(delta / 2);
  renderer.render(scene, camera);
  canvas.dataset.ready = ''; // A pixel test waits for this.
});
