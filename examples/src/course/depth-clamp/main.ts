import { sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { columns } from '../../shared/columns.js';
import { accents, backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './shell.glsl';

/** Four hollow balls, one inside the next. Clamped surfaces tie in depth, so the outermost is drawn first. */
function nestedShells(depthClamp: boolean): Scene {
  const scene = new Scene({ background: backdrop });
  const ball = sphere({ radius: 1, segments: 64 });
  const outside = new Material({ program, depthClamp, cull: 'back' });
  const inside = new Material({ program, depthClamp, cull: 'front' });
  accents.forEach((color, i) => {
    const scale = 1 - 0.2 * i;
    scene.add(new Mesh(ball, outside, { scale, drawOrder: i, uniforms: { color } }));
    scene.add(new Mesh(ball, inside, { scale, drawOrder: 4, uniforms: { color } }));
  });
  return scene;
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const near = ui.slider('Near plane', { min: 2.5, max: 3.8, value: 3.4, step: 0.01 });

  const renderer = await createRenderer(options);
  const canClamp = renderer.device.capabilities.has('depth-clamp');
  if (!canClamp) ui.readout('Depth clamp', 'Not on this GPU, so both sides are clipped');
  const [clipped, clamped] = [nestedShells(false), nestedShells(canClamp)];
  const camera = new PerspectiveCamera({ fov: 0.76, far: 10 });
  const passes = columns({
    Clipped: { scene: clipped, camera },
    [canClamp ? 'Clamped' : 'This GPU cannot clamp']: { scene: clamped, camera },
  });

  return renderer.start(({ time }) => {
    camera.setPosition(0, 0, 4.2 + 0.25 * Math.cos(time + 1)).near = near.value;
    clamped.uniforms.set('near', near.value);
    renderer.renderPasses(passes);
  });
}
