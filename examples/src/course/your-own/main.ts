import type { Model } from '@biprism/mesh';
import { loadModel } from '@biprism/mesh/load';
import { createRenderer, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { OrbitControls } from '@biprism/scene/controls';
import { PostChain } from '@biprism/scene/post';
import { grouped } from '../../shared/frame-cost.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { gyroscope } from './gyroscope.js';
import { Studio } from './studio.js';
import { contentsOf, extentOf } from './survey.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const zUp = ui.toggle('Z is up', false);
  const hasFloor = ui.toggle('Floor', true);
  const stops = ui.slider('Exposure in stops', { min: -3, max: 3, value: 0, step: 0.5 });
  ui.legend({ Drag: 'Orbit', 'Shift and drag': 'Pan', Scroll: 'Zoom' });

  const studio = new Studio();
  const { camera } = studio;
  const controls = new OrbitControls(camera, ui.input, { minDistance: 0.1, maxDistance: 20, signal: ui.signal });
  const renderer = await createRenderer({ ...options, antialias: false });
  const post = new PostChain(renderer);
  renderer.optimizations.frustumCulling = false;
  let shown: { name: string; model: Model; scene: Scene; node: AnimatedNode } | undefined;

  function play(node: AnimatedNode, index: number): void {
    const { clips, source } = node.model;
    const clip = clips.length > 0 ? node.play(index % clips.length).clip : undefined;
    const title = clip && `${clip.index + 1} of ${clips.length}: ${clip.name}, ${clip.duration.toFixed(2)} s`;
    ui.readout('Clip', title ?? 'None');
    studio.extent = extentOf(source, clip);
  }

  async function show(name: string, model: Model): Promise<void> {
    const contents = contentsOf(name, model);
    const scene = new Scene({ background: backdrop });
    const node = scene.add(new AnimatedNode(await createAnimatedModel(model, { signal: ui.signal })));
    try {
      // A trial, with nothing culled. What the GPU refuses, such as a huge image, throws while the last model is up.
      scene.add(studio);
      post.render(scene, camera);
    } catch (error) {
      shown?.scene.add(studio);
      throw error;
    }
    shown?.scene.dispose();
    shown = { name, model, scene, node };
    camera.setPosition(1.4, 0.9, 2.8);
    controls.target = [0, -0.15, 0];
    ui.readout('Model', `${name}: ${contents}`);
    play(node, 0);
    ui.readout('Warnings', node.model.source.warnings.join('\n') || 'None');
    ui.readout('Packed', 'Not yet');
  }

  ui.files('Open a model', async (files) => {
    const model = await loadModel(files, { signal: ui.signal });
    await show((files.find(({ name }) => /\.(obj|ply|stl|xml|gltf|glb)$/i.test(name)) ?? files[0]).name, model);
  });
  ui.button('Next clip', () => play(shown!.node, (shown!.node.clip?.index ?? 0) + 1));
  ui.button('Download packed', async () => {
    const { name, model } = shown!;
    const { packModel } = await import('@biprism/mesh/pack');
    const { glb, errors, warnings } = await packModel(model, { signal: ui.signal });
    const moved = +(errors.position ?? 0).toPrecision(2);
    ui.readout('Packed', [`${grouped(glb.length)} bytes; no vertex moved more than ${moved}`, ...warnings].join('\n'));
    ui.download(name.replace(/(\.\w+)?$/, '.packed.glb'), glb);
  });

  await show('gyroscope', gyroscope());
  return renderer.start(({ time }) => {
    const { scene, node } = shown!;
    if (node.clip) node.seek(time);
    studio.arrange(zUp.value, hasFloor.value);
    post.exposure = 2 ** stops.value;
    post.render(scene, camera);
  });
}
