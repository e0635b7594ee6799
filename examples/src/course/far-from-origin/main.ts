import { sphere, torus } from '@biprism/mesh';
import { createRenderer, Material, Mesh, OrthographicCamera, Scene, SceneNode } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { columns } from '../../shared/columns.js';
import { amber, backdrop, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import direct from './direct.vert';
import throughWorld from './through-world.vert';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const power = ui.slider('Distance, as a power of ten', { min: 0, max: 7, value: 6.25, step: 0.25 });

  const scene = new Scene({ background: backdrop });
  const camera = new OrthographicCamera({ height: 4, far: 20 });
  const planet = scene.add(new SceneNode());
  const [ball, ring] = [sphere({ radius: 0.9, segments: 48 }), torus({ radius: 1.4, tube: 0.14, segments: 96 })];
  [throughWorld, direct].forEach((program, i) => {
    const material = new Material({ program, cull: 'back' });
    planet.add(new Mesh(ball, material, { layers: 1 << i, uniforms: { color: amber } }));
    planet.add(new Mesh(ring, material, { layers: 1 << i, uniforms: { color: teal } }));
  });
  const passes = columns({
    'Through world space': { scene, camera, layers: 1 },
    'Straight to the camera': { scene, camera, layers: 2 },
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    const out = Math.round(10 ** power.value);
    planet.setPosition(out, out, out).setEuler(0.5, 0.25 * Math.sin(0.5 * time), 0.7);
    camera.setPosition(out, out, out + 10);
    ui.readout('Along each axis', `${out.toLocaleString('en')} m`);
    ui.readout('Between floats', `${(1000 * 2 ** (Math.floor(Math.log2(out)) - 23)).toPrecision(4)} mm`);
    renderer.renderPasses(passes);
  });
}
