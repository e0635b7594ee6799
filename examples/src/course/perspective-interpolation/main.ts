import { plane } from '@biprism/mesh';
import { createRenderer, Geometry, Material, Mesh, PerspectiveCamera, Scene, SceneNode, Texture } from '@biprism/scene';
import type { Renderer, RendererOptions, ScenePass } from '@biprism/scene';
import { captions } from '../../shared/captions.js';
import { onChange } from '../../shared/on-change.js';
import { accents, backdrop } from '../../shared/palette.js';
import { mix, pattern } from '../../shared/pattern.js';
import type { Ui } from '../../shared/ui.js';
import program from './board.glsl';

// Eight squares by twelve, with a colour for each quarter.
const squares = pattern(256, 384, (u, v) => {
  const dark = (Math.floor(8 * u) + Math.floor(12 * v)) % 2;
  return mix(accents[Math.floor(2 * u) + 2 * Math.floor(2 * v)], backdrop, 0.7 * dark);
});

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const tilt = ui.slider('Tilt', { min: 0, max: 50, value: 40, step: 1 });
  const cells = ui.slider('Cells a side', { min: 1, max: 16, value: 1, step: 1 });

  const board = new Texture({ ...squares, mipmaps: false, sampler: { wrap: 'clamp-to-edge' } });
  const material = new Material({ program, uniforms: { board } });
  const geometry = new Geometry(plane());
  const scene = new Scene({ background: backdrop });
  const pivot = scene.add(new SceneNode());
  const camera = new PerspectiveCamera({ fov: Math.PI / 2, position: [0, -0.12, 1.2] });

  const passes = [false, true].map((onScreen, side): ScenePass => {
    const layers = 1 << side;
    pivot.add(new Mesh(geometry, material, { layers, uniforms: { onScreen } }));
    return { scene, camera, layers, viewport: [side / 2, 0, 0.5, 1] };
  });
  passes.push(
    captions({ 'smooth: across the surface': [0.25, 0.86], 'noperspective: across the screen': [0.75, 0.86] }),
  );

  const recut = onChange([cells], () => {
    geometry.update(plane({ depth: 1.6, widthSegments: cells.value, depthSegments: cells.value }));
    ui.readout('Triangles', `${2 * cells.value ** 2} in each board`);
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    recut();
    pivot.setEuler(((90 - tilt.value) * Math.PI) / 180, 0, 0).rotateY(0.12 * Math.sin(0.7 * (time - 2)));
    renderer.renderPasses(passes);
  });
}
