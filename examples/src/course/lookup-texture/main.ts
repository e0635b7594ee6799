import { plane, sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, OrthographicCamera, Scene, Texture } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { knot } from '../../shared/knot.js';
import { onChange } from '../../shared/on-change.js';
import { amber, backdrop, rose, type Color } from '../../shared/palette.js';
import { mix, pattern } from '../../shared/pattern.js';
import type { Ui } from '../../shared/ui.js';
import lookup from './lookup.glsl';
import strip from './strip.glsl';

const stops: Color[] = [[0.1, 0.14, 0.36], [0.42, 0.2, 0.52], rose, amber, [1, 0.97, 0.8]];

/** The function that the table stands for: from night at 0 to noon at 1. */
function sunset(x: number): Color {
  const stop = Math.floor(4 * x);
  return mix(stops[stop], stops[stop + 1], 4 * x - stop);
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const entries = ui.slider('Entries', { min: 2, max: 64, value: 8, step: 1 });
  const blend = ui.toggle('Blend entries', false);

  const table = new Texture({ name: 'table', mipmaps: false });
  const scene = new Scene({ background: backdrop, uniforms: { table } });
  const camera = new OrthographicCamera({ height: 2.5, position: [0, 0, 5] });
  const material = new Material({ program: lookup, cull: 'back' });
  scene.add(new Mesh(sphere({ radius: 0.8, segments: 96 }), material, { position: [-1, 0.2, 0] }));
  const tangle = scene.add(new Mesh(knot(192, 24), material, { position: [0.9, 0.15, 0], scale: 0.95 }));
  const bar = plane({ width: 3.6, depth: 0.2 });
  scene.add(new Mesh(bar, new Material({ program: strip }), { position: [0, -1, 0] })).rotateX(Math.PI / 2);

  const refill = onChange([entries, blend], () => {
    const filter = blend.value ? 'linear' : 'nearest';
    table.update({ ...pattern(entries.value, 1, sunset), sampler: { filter, wrap: 'clamp-to-edge' } });
    ui.readout('Table', `${entries.value} × 1 texels, ${4 * entries.value} bytes`);
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    refill();
    const swing = 1.2 * Math.sin(0.6 * time);
    scene.uniforms.set('toLight', [0.8 * Math.sin(swing), 0.6, 0.8 * Math.cos(swing)]);
    tangle.setEuler(0, 0.3 * Math.sin(0.5 * time), 0.2 * time);
    renderer.render(scene, camera);
  });
}
