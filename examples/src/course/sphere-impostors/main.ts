import { box, sphere, type MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions, ScenePass } from '@biprism/scene';
import { captions } from '../../shared/captions.js';
import { amber, backdrop, rose, slate, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import impostor from './impostor.glsl';
import mesh from './mesh.glsl';

const card: MeshData = {
  attributes: { corner: { data: new Float32Array([-1, -1, 1, -1, -1, 1, 1, 1]), size: 2 } },
  commands: [{ primitive: 'triangle-strip' }],
};

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const distance = ui.slider('Distance', { min: 3.6, max: 20, value: 4 });
  const solid = new Material({ program: mesh, cull: 'back' });
  const cards = (traced: boolean, trueDepth: boolean): Material =>
    new Material({ program: impostor, uniforms: { traced, trueDepth } });
  const ways = [
    { name: 'Mesh', shape: sphere({ radius: 1, segments: 12, rings: 6 }), material: solid },
    { name: 'Flat', shape: card, material: cards(false, false) },
    { name: 'Ray-traced', shape: card, material: cards(true, false) },
    { name: 'With true depth', shape: card, material: cards(true, true) },
  ];

  const camera = new PerspectiveCamera({ near: 0.5, far: 50 });
  const moons: Mesh[] = [];
  const passes = ways.map(({ name, shape, material }, i): ScenePass => {
    const scene = new Scene({ background: backdrop });
    scene.add(new Mesh(box(), solid, { position: [0, -0.7, 0], scale: [4, 0.3, 1.7], uniforms: { color: slate } }));
    scene.add(new Mesh(shape, material, { position: [-0.95, 0, 0], uniforms: { color: amber } }));
    scene.add(new Mesh(shape, material, { position: [1.35, -0.1, 0], scale: 0.7, uniforms: { color: rose } }));
    moons.push(scene.add(new Mesh(shape, material, { scale: 0.55, uniforms: { color: teal } })));
    return { name, scene, camera, viewport: [(i % 2) / 2, i < 2 ? 0.5 : 0, 0.5, 0.5] };
  });
  const places = ways.map(({ name }, i) => [name, [0.25 + (i % 2) / 2, i < 2 ? 0.545 : 0.045]]);
  passes.push(captions(Object.fromEntries(places)));

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    // The lens zooms in as the camera backs away, so only the perspective changes.
    camera.fov = 2 * Math.atan(1.6 / distance.value);
    camera.setPosition(0, 0.28 * distance.value, 0.96 * distance.value).lookAt([0, -0.25, 0]);
    const angle = 0.5 * time - 1.1;
    for (const moon of moons) moon.setPosition(Math.cos(angle) - 0.95, 0.4, Math.sin(angle));
    renderer.renderPasses(passes);
  });
}
