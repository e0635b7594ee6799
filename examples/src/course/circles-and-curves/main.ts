import { createRenderer, OrthographicCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { Circles, Curves, type CurveItem } from '@biprism/scene/impostors';
import { vec3 } from 'gl-matrix';
import { accents, amber, backdrop, blue, ivory, linear, rose, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';

const between = (from: vec3, to: vec3, share: number): vec3 => vec3.lerp(vec3.create(), from, to, share);

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const zoom = ui.slider('Zoom', { min: 0, max: 8, value: 0 });
  const scene = new Scene({ background: backdrop });
  const curves = scene.add(new Curves()).items;
  const circles = scene.add(new Circles([], { drawOrder: 1 })).items;

  // On the left, how a curve comes from its three points.
  const [start, control, end]: vec3[] = [
    [-7.2, -3.6, 0],
    [-5.2, 4.2, 0],
    [-1.2, -2.6, 0],
  ];
  const chordAt = (t: number): Pick<CurveItem, 'start' | 'control' | 'end'> => {
    const from = between(start, control, t);
    return { start: from, control: from, end: between(control, end, t) };
  };
  for (let i = 0; i <= 24; i++) curves.push({ ...chordAt(i / 24), width: 0.018, color: linear(blue) });
  curves.push({ start, control, end, width: 0.2, color: linear(amber) });
  const chord = curves.push({ ...chordAt(0), width: 0.06, color: linear(ivory) });
  for (const position of [start, control, end])
    circles.push({ position, radius: 0.28, width: 0.07, color: linear(teal) });
  const pen = circles.push({ position: start, radius: 0.2, color: linear(rose) });

  // On the right, each point of a dial is joined to the one with twice its number.
  const hub: vec3 = [3.6, 0, 0];
  const onDial = (i: number): vec3 => [
    hub[0] + 3.7 * Math.sin((i * Math.PI) / 36),
    3.7 * Math.cos((i * Math.PI) / 36),
    0,
  ];
  for (let i = 0; i < 72; i++) {
    const [from, to, color] = [onDial(i), onDial(2 * i), linear(accents[Math.floor(i / 18)])];
    curves.push({ start: from, control: between(between(from, to, 0.5), hub, 0.45), end: to, width: 0.028, color });
    circles.push({ position: from, radius: i % 2 ? 0.06 : 0.11, color });
  }

  const camera = new OrthographicCamera();
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    const t = 0.5 + 0.45 * Math.sin(0.7 * time - 1.1);
    const touching = chordAt(t);
    curves.set(chord, touching);
    circles.set(pen, { position: between(touching.start, touching.end, t) });
    // Each step of the zoom halves the view, and closes in on the edge of the top ring.
    camera.height = 10 / 2 ** zoom.value;
    camera.setPosition(between([control[0], control[1] + 0.315, 1], [0, 0, 1], camera.height / 10));
    renderer.render(scene, camera);
  });
}
