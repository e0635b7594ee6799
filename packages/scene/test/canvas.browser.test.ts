import { createRenderer, Material, Mesh, OrthographicCamera, Scene, type Frame } from '@biprism/scene';
import { describe, expect, onTestFinished, test } from 'vitest';
import { backends, black, draw, flatProgram, open, red, square } from './support.js';

const nextFrame = () => new Promise(requestAnimationFrame);
const sizes = (canvas: HTMLCanvasElement) =>
  `${canvas.width}×${canvas.height} in ${canvas.clientWidth}×${canvas.clientHeight}`;

function mount(style: string, parentStyle = 'width: 400px'): HTMLCanvasElement {
  const parent = document.body.appendChild(document.createElement('div'));
  onTestFinished(() => parent.remove());
  parent.style.cssText = parentStyle;
  const canvas = parent.appendChild(document.createElement('canvas'));
  canvas.style.cssText = style;
  return canvas;
}

describe.each(backends)('%s', (backend) => {
  test('the canvas and the aspect follow CSS size and pixel ratio, through a spell of no size', async () => {
    const canvas = mount('width: 4px; height: 1px; padding: 3px');
    const renderer = await open(backend, { canvas, pixelRatio: 1 });
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program: await flatProgram(), uniforms: { color: [1, 0, 0, 1] } })));
    const camera = new OrthographicCamera({ height: 1, near: -1 });
    expect(await draw(renderer, scene, camera)).toEqual([black, red, red, black]);

    canvas.style.display = 'none';
    renderer.render(scene, camera);
    expect(sizes(canvas)).toBe('4×1 in 0×0');
    canvas.style.display = '';
    canvas.style.width = '3px';
    renderer.pixelRatio = 2;
    const row = [black, red, red, red, red, black];
    expect(await draw(renderer, scene, camera)).toEqual([...row, ...row]);
  });

  test('an OffscreenCanvas keeps the size that it is given, zero included', async () => {
    const canvas = new OffscreenCanvas(0, 0);
    const renderer = await open(backend, { canvas, pixelRatio: 2 });
    const scene = new Scene({ background: [1, 0, 0] });
    renderer.render(scene, new OrthographicCamera());
    Object.assign(canvas, { width: 2, height: 1 });
    expect(await draw(renderer, scene)).toEqual([red, red]);
  });

  test('a transparent canvas starts clear, and premultiplies its background', async () => {
    const renderer = await open(backend, { transparent: true });
    expect((await draw(renderer, new Scene()))[0]).toEqual([0, 0, 0, 0]);
    expect((await draw(renderer, new Scene({ background: [1, 0.5, 0, 0.4] })))[0]).toEqual([102, 51, 0, 102]);
  });
});

test.each([
  ['', '450×225 in 300×150', '450×225 in 300×150'],
  ['width: 100%', '600×300 in 400×200', '300×150 in 200×100'],
  ['height: 50px', '150×75 in 100×50', '150×75 in 100×50'],
  ['max-width: 100%', '450×225 in 300×150', '300×150 in 200×100'],
  ['width: 100%; height: 100%', '600×300 in 400×200', '300×150 in 200×100'],
  ['width: 100%; aspect-ratio: 4', '600×150 in 400×100', '300×75 in 200×50'],
])('a canvas styled "%s" keeps its layout and never grows', async (style, wide, narrow) => {
  const canvas = mount(style);
  const renderer = await open('webgl2', { canvas, pixelRatio: 1.5 });
  for (const [width, expected] of [
    ['400px', wide],
    ['200px', narrow],
    ['400px', wide],
  ]) {
    canvas.parentElement!.style.width = width;
    for (let frame = 0; frame < 3; frame++) renderer.render(new Scene());
    expect(sizes(canvas)).toBe(expected);
  }
});

test('autoResize: false leaves the canvas alone', async () => {
  const canvas = mount('width: 10px; height: 10px');
  (await open('webgl2', { canvas, autoResize: false })).render(new Scene());
  expect(sizes(canvas)).toBe('300×150 in 10×10');
});

test('the loop starts at once, limits delta, and stops when told', async () => {
  const times = [5, 5.125, 60];
  const renderer = await open('webgl2', { clock: () => times.shift()! });
  const frames: Frame[] = [];
  renderer.start((frame) => frames.push({ ...frame }) === 3 && renderer.stop());
  expect(frames).toHaveLength(1);
  for (let i = 0; i < 5; i++) await nextFrame();
  expect(frames).toEqual([
    { time: 5, delta: 0 },
    { time: 5.125, delta: 0.125 },
    { time: 60, delta: 0.25 },
  ]);
});

test('an error or disposal ends the loop, and a second start replaces the first', async () => {
  const renderer = await open('webgl2');
  expect(() => renderer.start(() => renderer.render(new OrthographicCamera() as never))).toThrow(
    'render takes a Scene',
  );
  expect(renderer.running).toBe(false);
  const calls: string[] = [];
  renderer.start(() => calls.push('first')).start(() => calls.push('second'));
  await nextFrame();
  renderer.dispose();
  await nextFrame();
  expect(calls).toEqual(['first', 'second', 'second']);
});

test('a missing canvas, a misspelt option and a CSS colour are explained', async () => {
  await expect(createRenderer({ canvas: null as never })).rejects.toThrow(
    'it needs { canvas }, but the canvas is null',
  );
  await expect(open('webgl2', { antialiass: true } as never)).rejects.toThrow('Did you mean "antialias"?');
  const renderer = await open('webgl2');
  expect(() => renderer.render(new Scene({ background: '#fff' as never }))).toThrow('background takes 3 or 4 numbers');
});
