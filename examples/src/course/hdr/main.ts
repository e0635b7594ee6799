import type { Pass } from '@biprism/device';
import { box, sphere } from '@biprism/mesh';
import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { mat4 } from 'gl-matrix';
import { onDevice, uploadShape } from '../../shared/on-device.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { lamps, materials, things } from './display.js';
import program from './exposed.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const stops = ui.slider('Exposure, in stops', { min: -6, max: 6, value: 0, step: 0.1 });
  const toneMap = ui.toggle('Tone mapping', true);
  const gamma = ui.slider('Gamma', { min: 1, max: 3, value: 2.2, step: 0.1 });

  const renderer = await createRenderer(options);
  const gpu = onDevice(renderer, (device) => {
    // Every material goes into one buffer, once.
    const blocks = device.createUniformBuffer({ program, block: 'Material', count: materials.length });
    materials.forEach((material, i) => blocks.set(material, i));
    const pipeline = device.createPipeline({ program, depthTest: 'less', cull: 'back' });
    pipeline.uniforms.set({ lamps });
    const [ball, slab] = [sphere({ segments: 40 }), box()].map((shape) => uploadShape(device, shape));
    return { blocks, pipeline, ball, slab };
  });

  const camera = new PerspectiveCamera({ fov: 0.55 });
  const [view, projection] = [mat4.create(), mat4.create()];
  function draw(pass: Pass): void {
    const { blocks, pipeline, ...shapes } = gpu();
    camera.getViewMatrix(view);
    camera.getProjectionMatrix(projection, pass.width / pass.height);
    pipeline.uniforms.set({ view, projection, eye: camera.getPosition() });
    pipeline.uniforms.set({ exposure: 2 ** stops.value, toneMap: toneMap.value, gamma: gamma.value });
    for (const { shape, material, center, size } of things) {
      pipeline.uniforms.set({ Material: blocks.at(material), center, size });
      pass.draw({ pipeline, ...shapes[shape] });
    }
  }

  const scene = new Scene({ background: backdrop });
  return renderer.start(({ time }) => {
    camera.setPosition(1.5 * Math.sin(0.3 * (time - 2)), 6.8, 9.2).lookAt([0, 0.85, 0.2]);
    renderer.renderPasses([{ scene, draw }]);
  });
}
