import { box, cylinder, plane, sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { MeshOptions, Renderer, RendererOptions } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { Shadow, SpotLight } from '@biprism/scene/lighting';
import { AmbientLight, DirectionalLight, LambertMaterial, PointLight } from '@biprism/scene/materials';
import { knot } from '../../shared/knot.js';
import { amber, backdrop, blue, ivory, linear, rose, teal, type Color } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import flag from './flag.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const kind = ui.choice('Light', ['Sun', 'Spot', 'Point']);
  const size = ui.choice('Map size', ['1024', '256', '64']);
  const softness = ui.slider('Softness', { min: 0, max: 2, value: 1, step: 0.1 });
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene({ background: backdrop });
  scene.add(new AmbientLight({ color: [0.13, 0.16, 0.26] }));
  const shadow = new Shadow({ cascades: 1 });
  const lights = {
    Sun: new DirectionalLight({ position: [-2.4, 4, 3.2], color: [1.25, 1.1, 0.85] }),
    Spot: new SpotLight({ position: [-3, 5, 4], target: [0, 0, 0], intensity: 38, angle: 0.55, innerAngle: 0.4 }),
    Point: new PointLight({ position: [0, 2.6, 1], intensity: 7 }),
  };
  for (const light of Object.values(lights)) scene.add(light);

  const clay = new LambertMaterial();
  const painted = (color: Color): MeshOptions => ({ uniforms: { color: linear(color) } });
  const floor = cylinder({ radius: 4.6, height: 0.2, segments: 64 });
  scene.add(new Mesh(floor, clay, { position: [0, -0.1, 0], uniforms: { color: [0.6, 0.56, 0.5] } }));
  scene.add(new Mesh(sphere({ radius: 0.55 }), clay, { position: [0.4, 0.55, 2.6], ...painted(amber) }));
  scene.add(new Mesh(box(), clay, { position: [2, 0.4, 0.6], scale: [1.1, 0.8, 1.1], ...painted(blue) }));
  const sculpture = scene.add(new Mesh(knot(80, 12), clay, { position: [2, 1.6, 0.6], scale: 0.8, ...painted(teal) }));
  const pole = cylinder({ radius: 0.04, height: 2.6, segments: 12 });
  scene.add(new Mesh(pole, clay, { position: [-3, 1.3, 1], ...painted(ivory) }));
  // The margin tells culling how far the vertex shader may take the cloth.
  const cloth = new Material({ program: flag, boundsMargin: 2 });
  scene.add(new Mesh(plane({ widthSegments: 32 }), cloth, { position: [-3, 1.35, 1], ...painted(rose) }));

  const camera = new PerspectiveCamera({ fov: 0.6, position: [1.5, 6.5, 10] });
  new OrbitControls(camera, ui.input, { target: [0, 0.1, 0.6], damping: 0.1, signal: ui.signal });
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    for (const [name, light] of Object.entries(lights)) light.visible = name === kind.value;
    if (shadow.parent !== lights[kind.value]) lights[kind.value].add(shadow);
    shadow.size = Number(size.value);
    shadow.softness = softness.value;
    sculpture.setEuler(0, 0.5 * (time - 2), 0);
    renderer.render(scene, camera);
  });
}
