import { measureModel } from '@biprism/mesh';
import { Cells, createRenderer, OcclusionCulling, OrthographicCamera, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Frame, Renderer, RendererOptions, ScenePass } from '@biprism/scene';
import { captions } from '../../shared/captions.js';
import { frameCost, grouped } from '../../shared/frame-cost.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { buildMarks, buildMuseum } from './museum.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const [frustum, portals, queries] = ['Frustum', 'Portals', 'Occlusion queries'].map((name) => ui.toggle(name, true));
  const turn = ui.slider('Turn', { min: -180, max: 180, value: 0, step: 1 });

  const scene = new Scene({ background: backdrop });
  const cells = scene.use(new Cells());
  const occlusion = scene.use(new OcclusionCulling({ minTriangles: 500 }));
  const statues = buildMuseum(scene, cells);
  const camera = new PerspectiveCamera({ fov: 1.2, aspect: 0.88, far: 50 });
  const above = new OrthographicCamera({ height: 34.5, position: [0, 20, 0] }).rotateX(-Math.PI / 2);
  const triangles = measureModel(statues[0].geometry.data).triangles;
  const { marks, wedge } = buildMarks(statues, 0.88 * Math.tan(camera.fov / 2));

  const map = [0.55, 0, 0.45, 1] as const;
  const passes: ScenePass[] = [
    { name: 'visitor', scene, camera, viewport: [0, 0, 0.55, 1] },
    // The second camera culls nothing itself. It is shown exactly what the first one was.
    { name: 'map', scene, camera: above, viewport: map, reuseCulling: true },
    { name: 'marks', scene: marks, camera: above, viewport: map, clear: 'none' },
    captions({ 'On the map, an empty ring was culled': [0.275, 0.95] }),
  ];

  const renderer = await createRenderer(options);
  const draw = ({ time }: Frame): void => {
    renderer.optimizations.frustumCulling = frustum.value;
    cells.enabled = portals.value;
    occlusion.enabled = queries.value;
    const heading = 0.4 * Math.sin(0.4 * (time - 2)) - (turn.value * Math.PI) / 180;
    for (const node of [camera, wedge]) {
      node.setPosition(0, 1.8, 2.5 + 12.8 * Math.cos(0.15 * (time - 2))).setEuler(0, heading, 0);
    }
    // Both cameras skip the same statues, so the total counts each twice.
    const culled = frameCost(renderer, () => renderer.renderPasses(passes)).culled / 2;
    ui.readout('Culled', `${culled} of ${statues.length} statues`);
    ui.readout('Triangles spared', grouped(culled * triangles));
  };

  // Queries answer late. Waiting once, here, makes even the first picture a fully culled one.
  renderer.start(draw).stop();
  await renderer.device.finish();
  return renderer.start(draw);
}
