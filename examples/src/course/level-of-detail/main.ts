import { generateLods } from '@biprism/mesh/optimize';
import { createRenderer, LevelOfDetail, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { frameCost, grouped } from '../../shared/frame-cost.js';
import { knot } from '../../shared/knot.js';
import { amber, backdrop, blue, ivory, rose, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './faceted.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const allowed = ui.slider('Error in pixels', { min: 0, max: 8, value: 0.75, step: 0.25 });
  const tinted = ui.toggle('Colour by level', true);

  const { attributes, commands } = knot(160, 12);
  // Without normals, the shape alone decides which edges go.
  const shape = await generateLods({ attributes: { position: attributes.position }, commands }, { levels: 4 });
  const levels = [{ commands, error: 0 }, ...shape.lods!];
  const materials = [amber, rose, blue, teal, ivory].map(
    (tint) => new Material({ program, cull: 'back', uniforms: { tint } }),
  );
  ['Amber', 'Rose', 'Blue', 'Teal', 'Ivory'].forEach((name, i) => {
    const { commands, error } = levels[i];
    ui.readout(name, `${grouped(commands[0].indices!.length / 3)} triangles, off by ${error.toFixed(4)}`);
  });

  const scene = new Scene({ background: backdrop });
  const detail = scene.use(new LevelOfDetail({ hysteresis: 0 }));
  // A level may bring a material of its own. Here that only gives it away.
  detail.setMaterials(
    materials[0],
    shape.lods!.map(({ error }, i) => ({ error, material: materials[i + 1] })),
  );
  for (let i = 0; i < 72; i++) {
    const position = [3.2 * (i % 6) - 12.8, 0, -4.5 * Math.floor(i / 6)];
    scene.add(new Mesh(shape, materials[0], { position })).setEuler(0, 0.3, i % 6);
  }
  const camera = new PerspectiveCamera();

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    detail.pixelError = allowed.value;
    scene.uniforms.set('tinted', tinted.value);
    // The rows are all alike, so stepping back by one goes unnoticed.
    camera.setPosition(0.3, 2, 4.45 - ((0.4 * time) % 4.5)).setEuler(-0.355, 0.3, 0);
    const { triangles, meshes, culled } = frameCost(renderer, () => renderer.render(scene, camera));
    const full = ((meshes - culled) * commands[0].indices!.length) / 3;
    ui.readout('Triangles', `${grouped(triangles)} in place of ${grouped(full)}`);
  });
}
