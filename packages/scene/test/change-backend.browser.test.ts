import { Material, Mesh, PerspectiveCamera, RenderTarget, Scene } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { next, record, shown } from './losing.js';
import { backends, black, draw, flatProgram, onPixel, open, red, square } from './support.js';

const other = { webgl2: 'webgpu', webgpu: 'webgl2' } as const;
const twoFrames = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
const box = (element: Element) => {
  const { x, y, width, height } = element.getBoundingClientRect();
  return [x, y, width, height].map(Math.round);
};

function mount(html: string): [HTMLCanvasElement, HTMLElement] {
  const page = document.body.appendChild(document.createElement('div'));
  onTestFinished(() => page.remove());
  page.style.cssText = 'padding: 60px; width: 200px';
  page.innerHTML = html;
  return [page.querySelector('canvas')!, page];
}

async function redPixel(): Promise<Scene> {
  const scene = new Scene();
  const material = new Material({ program: await flatProgram(), uniforms: { color: [1, 0, 0, 1] } });
  scene.add(new Mesh(square(), material, onPixel(1)));
  return scene;
}

describe.each(backends)('from %s', (backend) => {
  test('there and back, the element stays, with its size, its picture and its controls', async () => {
    const [canvas, page] = mount('<canvas id="view" style="width: 4px; height: 1px"></canvas>');
    const renderer = await open(backend, { canvas, pixelRatio: 1 });
    const events = record(renderer);
    const camera = new PerspectiveCamera({ position: [0, 0, 4] });
    const controls = new OrbitControls(camera, canvas);
    onTestFinished(() => controls.dispose());
    const [scene, target] = [await redPixel(), new RenderTarget()];
    renderer.renderPasses([{ scene, target }, { scene }]);
    const markup = page.innerHTML;

    const restored = next(renderer, 'restored');
    await renderer.setBackend(other[backend]);
    expect((await restored).discarded).toEqual([target]);
    expect([renderer.backend, renderer.canvas === canvas]).toEqual([other[backend], true]);
    expect([...page.querySelectorAll('canvas')]).toEqual([canvas]);
    await renderer.device.finish();
    const saved = await createImageBitmap(await (await fetch(canvas.toDataURL())).blob());
    expect(shown(saved as never)).toEqual([black, red, black, black]);
    canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: 500 }));
    expect(camera.getPosition()[2]).toBeCloseTo(8);
    canvas.style.width = '8px';
    expect(await draw(renderer, scene)).toEqual([black, black, red, red, black, black, black, black]);

    canvas.style.width = '4px';
    await renderer.setBackend(backend);
    expect([renderer.device.canvas === canvas, page.innerHTML]).toEqual([true, markup]);
    expect(shown(canvas)).toEqual([black, red, black, black]);
    await renderer.setBackend(backend);
    expect(events).toEqual(['restored', 'restored']);
  });

  test('the old picture does not show through a transparent canvas', async () => {
    const [canvas] = mount('<canvas style="width: 4px; height: 1px"></canvas>');
    const renderer = await open(backend, { canvas, pixelRatio: 1, transparent: true });
    await draw(renderer, await redPixel());
    await renderer.setBackend(other[backend]);
    expect(shown(canvas).flat()).toEqual(Array(16).fill(0));
  });

  test('an OffscreenCanvas needs replaceCanvas, and carries on as it was without', async () => {
    const scene = await redPixel();
    const stuck = await open(backend);
    await expect(stuck.setBackend(other[backend])).rejects.toThrow('Give createRenderer a replaceCanvas');
    expect([stuck.backend, await draw(stuck, scene)]).toEqual([backend, [black, red, black, black]]);

    const fresh = new OffscreenCanvas(1, 1);
    const renderer = await open(backend, { replaceCanvas: async () => fresh });
    renderer.render(scene);
    await renderer.setBackend(other[backend]);
    expect([renderer.backend, renderer.canvas === fresh]).toEqual([other[backend], true]);
    expect([...(await renderer.device.read())]).toEqual([black, red, black, black].flat());
  });
});

const canvasWith = (style = '') => `<canvas style="width: 60px; height: 40px; ${style}"></canvas>`;

test('the picture lies on the element in any layout, and moves nothing', async () => {
  const layouts = [
    `text ${canvasWith('padding: 3px; border: 2px solid; margin: 5px')} <b>more</b>`,
    `<div style="display: flex; gap: 9px; justify-content: center"><i>a</i>${canvasWith()}<b>b</b></div>`,
    `<div style="display: grid; grid-template-columns: 1fr 1fr">${canvasWith('margin: auto')}<b>b</b></div>`,
    `<table><tr><td>a</td><td style="border: 3px solid">${canvasWith()}</td></tr></table><b>b</b>`,
    `<div style="transform: scale(0.5) rotate(20deg); border: 4px solid">${canvasWith('rotate: 45deg')}</div><b>b</b>`,
    `${canvasWith('position: fixed; right: 10px; bottom: 20px')}<b>b</b>`,
    `<style>canvas { outline: 0; translate: 7px }</style><i style="position: absolute">a</i><p>${canvasWith()}<b>b</b>`,
  ];
  const [canvas, page] = mount(canvasWith());
  const renderer = await open('webgpu', { canvas, autoResize: false });
  await renderer.setBackend('webgl2');
  for (const layout of layouts) {
    const [slot, holder] = mount(layout);
    canvas.style.cssText = slot.style.cssText;
    slot.replaceWith(canvas);
    const before = [canvas, holder.querySelector('b')!].map(box);
    await twoFrames();
    expect([canvas, holder.querySelector('b')!].map(box), layout).toEqual(before);
    box(renderer.device.canvas as Element).forEach((value, i) => {
      expect(Math.abs(value - before[0][i]), layout).toBeLessThanOrEqual(1);
    });
    const [x, y, width, height] = before[0];
    expect(document.elementFromPoint(x + width / 2, y + height / 2), layout).toBe(canvas);
    page.append(canvas);
    holder.remove();
  }
});

test('the picture scrolls, is clipped, is covered and hides with the element, and leaves nothing behind', async () => {
  const [canvas, page] = mount(
    `<div style="overflow: auto; width: 90px; height: 30px;"><button style="position: absolute">cover</button>` +
      `<p style="margin: 0">${canvasWith()}</p></div>`,
  );
  const markup = page.innerHTML;
  const renderer = await open('webgpu', { canvas, autoResize: false });
  await renderer.setBackend('webgl2');
  const picture = renderer.device.canvas as HTMLCanvasElement;
  // So that hit testing tells what is painted on top.
  picture.style.pointerEvents = 'auto';
  const [x, y] = box(canvas);
  const top = (down: number) => document.elementFromPoint(x + 5, y + down)?.localName;
  expect([top(5), top(27)]).toEqual(['button', 'biprism-picture']);
  expect(top(35)).not.toBe('biprism-picture');
  page.firstElementChild!.scrollTop = 8;
  expect(box(picture)).toEqual([x, y - 8, 60, 40]);

  canvas.hidden = true;
  await twoFrames();
  expect(box(picture)).toEqual([0, 0, 0, 0]);
  canvas.hidden = false;
  renderer.dispose();
  await twoFrames();
  expect([page.innerHTML, Object.keys(canvas)]).toEqual([markup, []]);
});

test('a backend that does not work is refused before the page is asked for a canvas', async () => {
  const replaceCanvas = vi.fn(() => new OffscreenCanvas(1, 1));
  const renderer = await open('webgl2', { replaceCanvas });
  vi.spyOn(navigator.gpu, 'requestAdapter').mockResolvedValue(null);
  await expect(renderer.setBackend('webgpu')).rejects.toThrow('WebGPU is unavailable');
  await expect(renderer.setBackend('webgl' as never)).rejects.toThrow('"webgl2"');
  await renderer.setBackend('auto');
  expect(replaceCanvas).not.toHaveBeenCalled();
  expect(await draw(renderer, await redPixel())).toEqual([black, red, black, black]);
});

test('changes take turns, and disposal cancels one that is under way', async () => {
  const [canvas, page] = mount(canvasWith());
  const renderer = await open('webgl2', { canvas });
  await Promise.all((['webgpu', 'webgl2', 'webgpu'] as const).map((backend) => renderer.setBackend(backend)));
  expect([renderer.backend, page.children.length]).toEqual(['webgpu', 2]);
  const changing = renderer.setBackend('webgl2');
  renderer.dispose();
  await expect(changing).rejects.toThrow('it was disposed');
  expect(page.children.length).toBe(1);
});
