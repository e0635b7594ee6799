import type { Model } from '@biprism/mesh';
import { loadModel } from '@biprism/mesh/load';
import { createRenderer, PerspectiveCamera, Scene, SceneNode } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { OrbitControls } from '@biprism/scene/controls';
import { AmbientLight, DirectionalLight } from '@biprism/scene/materials';
import { grouped } from '../../shared/frame-cost.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { gyroscope } from './gyroscope.js';
import { contentsOf, fitTo } from './survey.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const zUp = ui.toggle('Z is up', false);
  ui.legend({ Drag: 'Orbit', 'Shift and drag': 'Pan', Scroll: 'Zoom' });

  // The camera and its lamps ride on a rig that takes the model's place and size, so any model fills the picture.
  const rig = new SceneNode();
  const camera = rig.add(new PerspectiveCamera({ near: 0.01, far: 30 }));
  camera.add(new DirectionalLight({ intensity: 0.85 })).setEuler(-0.6, -0.6, 0);
  camera.add(new DirectionalLight({ color: [0.1, 0.14, 0.3] })).setEuler(0.3, 1.9, 0);
  camera.add(new AmbientLight({ intensity: 0.1 }));
  const controls = new OrbitControls(camera, ui.input, { minDistance: 0.1, maxDistance: 20, signal: ui.signal });
  const renderer = await createRenderer(options);
  renderer.optimizations.frustumCulling = false;
  let shown: { name: string; model: Model; scene: Scene; node: AnimatedNode } | undefined;

  function play(node: AnimatedNode, index: number): void {
    const { clips, source } = node.model;
    const clip = clips.length > 0 ? node.play(index % clips.length).clip : undefined;
    const title = clip && `${clip.index + 1} of ${clips.length}: ${clip.name}, ${clip.duration.toFixed(2)} s`;
    ui.readout('Clip', title ?? 'None');
    fitTo(rig, source, clip);
  }

  async function show(name: string, model: Model): Promise<void> {
    const contents = contentsOf(name, model);
    const scene = new Scene({ background: backdrop });
    const node = scene.add(new AnimatedNode(await createAnimatedModel(model, { signal: ui.signal })));
    // A trial, with nothing culled. What the GPU refuses, such as a huge image, throws while the last model is up.
    renderer.render(scene, camera);
    shown?.scene.dispose();
    shown = { name, model, scene, node };
    scene.add(rig);
    camera.setPosition(1.2, 0.9, 2.4);
    controls.target = [0, 0, 0];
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
    rig.setEuler(zUp.value ? Math.PI / 2 : 0, 0, 0);
    renderer.render(scene, camera);
  });
}
