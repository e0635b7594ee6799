import { box, cylinder, sphere, torus } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { AmbientLight, LambertMaterial, PointLight, UnlitMaterial } from '@biprism/scene/materials';
import { AmbientOcclusion, Bloom, Effect, Fxaa, Outline, PostChain } from '@biprism/scene/post';
import { backdrop, blue, ivory, linear, rose, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './vignette.frag';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const curve = ui.choice('Tone mapping', ['neutral', 'aces', 'agx', 'none']);
  const stops = ui.slider('Exposure in stops', { min: -4, max: 2, value: 0, step: 0.5 });
  const strength = ui.slider('Vignette', { min: 0, max: 1, value: 0.5, step: 0.05 });
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene({ background: backdrop });
  scene.add(new AmbientLight({ color: [0.26, 0.33, 0.52] }));
  const plaster = new LambertMaterial({ color: linear(ivory) });
  scene.add(new Mesh(cylinder({ radius: 2.9, height: 0.2, segments: 64 }), plaster, { position: [0, -0.1, 0] }));
  const block = box();
  for (let step = 0; step < 3; step++) {
    const width = 2.4 - 0.7 * step;
    scene.add(new Mesh(block, plaster, { position: [0, 0.125 + step / 4, 0], scale: [width, 0.25, width] }));
  }
  const ball = sphere({ radius: 0.45 });
  const balls = [teal, rose, blue].map((color, i) => {
    const position = [[-1.7, 0.45, 0.8] as const, [1.7, 0.45, 0.2] as const, [-1.6, 0.45, -1.5] as const][i];
    return scene.add(new Mesh(ball, plaster, { position, uniforms: { color: linear(color) } }));
  });
  // Six times as bright as a screen can show.
  const neon = new UnlitMaterial({ color: [6, 2.4, 0.6] });
  const ring = scene.add(new Mesh(torus({ radius: 0.7, tube: 0.06, segments: 64 }), neon, { position: [0, 1.7, 0] }));
  ring.add(new PointLight({ color: [1, 0.5, 0.2], intensity: 2 }));

  const ready = {
    'Ambient occlusion': new AmbientOcclusion({ radius: 0.6 }),
    Bloom: new Bloom(),
    Outline: new Outline({ selection: [balls[2]], color: [1, 1, 1], width: 2 }),
    FXAA: new Fxaa(),
  };
  const switches = Object.entries(ready).map(([name, effect]) => ({ effect, isOn: ui.toggle(name, true) }));
  const vignette = new Effect({ program });

  const camera = new PerspectiveCamera({ fov: 0.6, position: [2.5, 3.2, 6.5] });
  new OrbitControls(camera, ui.input, { target: [0, 0.7, 0], damping: 0.1, signal: ui.signal });
  const renderer = await createRenderer({ ...options, antialias: false });
  const post = new PostChain(renderer, { antialias: false, effects: [...Object.values(ready), vignette] });
  return renderer.start(({ time }) => {
    post.toneMapping = curve.value;
    post.exposure = 2 ** stops.value;
    for (const { effect, isOn } of switches) effect.enabled = isOn.value;
    vignette.uniforms.set('strength', strength.value);
    ring.setEuler(0, 0.5 * (time - 2), 0).rotateX(Math.PI / 2);
    post.render(scene, camera);
  });
}
