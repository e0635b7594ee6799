import type { Pass } from '@biprism/device';
import { MatrixStack } from '@biprism/math';
import { box, cylinder, sphere } from '@biprism/mesh';
import { createRenderer, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { mat3, mat4 } from 'gl-matrix';
import { gridFloor } from '../../shared/grid-floor.js';
import { onDevice, uploadShape } from '../../shared/on-device.js';
import { backdrop } from '../../shared/palette.js';
import type { Setting, Ui } from '../../shared/ui.js';
import { drawArm, type DrawPart } from './arm.js';
import program from './classic.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const joint = (label: string, value: number, max: number): Setting<number> =>
    ui.slider(label, { min: -max, max, value, step: 1 });
  const joints = [joint('Base', 0, 180), joint('Shoulder', 25, 70), joint('Elbow', 60, 130), joint('Wrist', 35, 90)];
  const grip = ui.slider('Grip', { min: 0, max: 1, value: 1, step: 0.01 });

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ fov: 0.56, position: [1.3, 3.4, 7.5], target: [1.3, 1.5, 0] });
  scene.add(gridFloor(9));

  const renderer = await createRenderer(options);
  const gpu = onDevice(renderer, (device) => {
    const names = { position: 'gl_Vertex', normal: 'gl_Normal' };
    const [block, drum, ball] = [box(), cylinder(), sphere()].map((shape) => uploadShape(device, shape, names));
    return { block, drum, ball, pipeline: device.createPipeline({ program, depthTest: 'less', cull: 'back' }) };
  });

  const stack = new MatrixStack();
  const [matrix, normalMatrix] = [mat4.create(), mat3.create()];
  function draw(pass: Pass, time: number): void {
    const { pipeline, ...shapes } = gpu();
    const drawPart: DrawPart = (shape, color) => {
      mat3.normalFromMat4(normalMatrix, stack.top);
      pipeline.uniforms.set({ gl_ModelViewMatrix: stack.top, gl_NormalMatrix: normalMatrix, color });
      pass.draw({ pipeline, ...shapes[shape] });
    };
    pipeline.uniforms.set('gl_ProjectionMatrix', camera.getProjectionMatrix(matrix, pass.width / pass.height));
    // Each joint sways a little about its slider's angle.
    const angles = joints.map(({ value }, i) => (value * Math.PI) / 180 + 0.2 * Math.sin(0.8 * time - 1.5 * i - 3));
    drawArm(stack.set(camera.getViewMatrix(matrix)), drawPart, angles, grip.value);
  }

  return renderer.start(({ time }) => renderer.renderPasses([{ scene, camera, draw: (pass) => draw(pass, time) }]));
}
