import type { Pass } from '@biprism/device';
import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { KeyboardControls } from '@biprism/scene/controls';
import { mat4, vec3 } from 'gl-matrix';
import { onDevice } from '../../shared/on-device.js';
import type { Ui } from '../../shared/ui.js';
import { createDraws } from './draws.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  ui.legend({
    'W A S D': 'Move the target',
    'E Q': 'Raise and lower it',
    'I J K L': 'Orbit',
    'U O': 'Zoom out and in',
    Shift: 'Go slowly',
    Space: 'Show or hide the target',
  });
  const { input: element, signal } = ui;
  const camera = new PerspectiveCamera({ position: [15, 9, 25], near: 0.5, far: 500 });
  const limits = { minDistance: 3, maxDistance: 120, minElevation: 0.02 };
  const controls = new KeyboardControls(camera, { element, signal, target: [0, 3.5, 0], speed: 12, ...limits });

  let showTarget = false;
  function onKey(event: KeyboardEvent): void {
    if (event.code !== 'Space') return;
    event.preventDefault();
    if (!event.repeat) showTarget = !showTarget;
  }
  element.addEventListener('keydown', onKey, { signal });

  const renderer = await createRenderer(options);
  const gpu = onDevice(renderer, createDraws);
  const [view, projection] = [mat4.create(), mat4.create()];
  function draw(pass: Pass): void {
    const { cameraBlock, scenery, marker } = gpu();
    camera.getViewMatrix(view);
    camera.getProjectionMatrix(projection, pass.width / pass.height);
    // One write, which all four programs see.
    cameraBlock.set({ view, projection });
    for (const each of scenery) pass.draw(each);
    marker.pipeline.uniforms.set('targetDistance', vec3.distance(camera.getPosition(), controls.target));
    if (showTarget) pass.draw(marker);
  }

  const scene = new Scene();
  return renderer.start(() => {
    controls.update(ui.lap());
    if (controls.target[1] < 0.5) controls.move([0, 0.5 - controls.target[1], 0]);
    ui.readout('Target', Array.from(controls.target, (value) => value.toFixed(1)).join(', '));
    renderer.renderPasses([{ scene, draw }]);
  });
}
