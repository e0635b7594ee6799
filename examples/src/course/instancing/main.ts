import { box, cone, sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene, Texture } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { frameCost, grouped } from '../../shared/frame-cost.js';
import { accents, backdrop, ivory } from '../../shared/palette.js';
import { pattern } from '../../shared/pattern.js';
import { seededRandom } from '../../shared/random.js';
import type { Ui } from '../../shared/ui.js';
import program from './sweet.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const sorting = ui.toggle('Sort by state', true);
  const instancing = ui.toggle('Instancing', true);

  const shapes = [box(), cone({ radius: 0.65, height: 1.4, segments: 8 }), sphere({ radius: 0.68, segments: 8 })];
  const materials = accents.map((color) => {
    const wrapper = new Texture({ ...pattern(1, 5, (_, v) => (v === 0.5 ? ivory : color)), mipmaps: false });
    return new Material({ program, cull: 'back', uniforms: { wrapper } });
  });

  // One plain node for each object. Nothing here mentions instances.
  const scene = new Scene({ background: backdrop });
  const random = seededRandom(7);
  const sweets = Array.from({ length: 1200 }, (_, i) => {
    const [radius, arm] = [0.8 + 9 * Math.sqrt(i / 1200), Math.floor(random(0, 4))];
    const angle = (arm * Math.PI) / 2 + 0.42 * radius + random(-0.36, 0.36);
    const position = [radius * Math.sin(angle), random(-0.4, 0.4), radius * Math.cos(angle)];
    const shape = shapes[Math.floor(random(0, 3))];
    return scene.add(new Mesh(shape, materials[arm], { position, scale: random(0.16, 0.42) }));
  });
  const camera = new PerspectiveCamera({ position: [0, 12, 15.5], target: [0, -2.3, 0] });

  const renderer = await createRenderer(options);
  // So that every object counts, even where it leaves the picture.
  renderer.optimizations.frustumCulling = false;
  return renderer.start(({ time }) => {
    renderer.optimizations.instancing = instancing.value;
    scene.setEuler(0, -0.08 * time, 0);
    sweets.forEach((sweet, i) => {
      sweet.setEuler(i + 0.7 * time, 2 * i + 0.4 * time, 0);
      // An order of our own leaves the renderer nothing to sort.
      sweet.drawOrder = sorting.value ? 0 : i;
    });
    const cost = frameCost(renderer, () => renderer.render(scene, camera));
    ui.readout('Draws', grouped(cost.draws));
    ui.readout('State changes', grouped(cost.stateChanges));
    ui.readout('Triangles', grouped(cost.triangles));
    ui.readout('Main thread', `${cost.milliseconds.toFixed(1)} ms`);
  });
}
