import { plane, sphere } from '@biprism/mesh';
import { createRenderer, Geometry, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { columns } from '../../shared/columns.js';
import { onChange } from '../../shared/on-change.js';
import { amber, backdrop, linear, rose, teal } from '../../shared/palette.js';
import glow from '../../shared/glow.glsl';
import type { Ui } from '../../shared/ui.js';
import byFragment from './by-fragment.glsl';
import byVertex from './by-vertex.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const cells = ui.slider('Cells a side', { min: 1, max: 40, value: 4, step: 1 });
  const height = ui.slider('Height of the lamps', { min: 0.1, max: 2, value: 0.5, step: 0.05 });

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ fov: 0.62, position: [0, 8.2, 4.6], target: [0, 0, 0.3] });
  const [floor, ball] = [new Geometry(plane()), sphere({ radius: 0.55, segments: 16 })];
  const divideFloor = onChange([cells], () => {
    floor.update(plane({ width: 4, depth: 5, widthSegments: cells.value, depthSegments: cells.value }));
  });
  [byVertex, byFragment].forEach((program, i) => {
    const material = new Material({ program, cull: 'back' });
    scene.add(new Mesh(floor, material, { layers: 1 << i }));
    scene.add(new Mesh(ball, material, { layers: 1 << i, position: [0, 0.55, 0] }));
  });

  const [bulb, glowing] = [sphere({ radius: 0.07 }), new Material({ program: glow })];
  const lamps = [amber, teal, rose].map((color, i) => {
    scene.uniforms.set(`lamps[${i}].color`, linear(color));
    return scene.add(new Mesh(bulb, glowing, { layers: 3, uniforms: { color } }));
  });
  const passes = columns({ 'By vertex': { scene, camera, layers: 1 }, 'By fragment': { scene, camera, layers: 2 } });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    divideFloor();
    lamps.forEach((lamp, i) => {
      const angle = 0.4 * time + (i * 2 * Math.PI) / 3;
      lamp.setPosition(1.4 * Math.sin(angle), height.value, 1.7 * Math.cos(angle));
      scene.uniforms.set(`lamps[${i}].position`, lamp.getPosition());
    });
    renderer.renderPasses(passes);
  });
}
