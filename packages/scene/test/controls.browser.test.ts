import { box } from '@biprism/mesh';
import { createRenderer, Mesh, OrthographicCamera, PerspectiveCamera, Scene, SceneNode } from '@biprism/scene';
import { frame, KeyboardControls, Label, OrbitControls, type OrbitControlsOptions } from '@biprism/scene/controls';
import { UnlitMaterial } from '@biprism/scene/materials';
import { pointerRay } from '@biprism/scene/picking';
import { expect, onTestFinished, test, vi } from 'vitest';
import { userEvent } from 'vitest/browser';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 2));
/** At the target's depth the view is 20 units high, so a pixel of the 200 × 100 canvas is 0.2 units. */
const perspective = () => new PerspectiveCamera({ position: [0, 0, 10], fov: Math.PI / 2 });

function attach<Tag extends 'canvas' | 'input'>(tag: Tag) {
  const element = document.body.appendChild(document.createElement(tag));
  element.style.cssText = 'width: 200px; height: 100px';
  onTestFinished(() => element.remove());
  return element;
}

function setUp(options?: OrbitControlsOptions, camera: PerspectiveCamera | OrthographicCamera = perspective()) {
  const canvas = attach('canvas');
  const controls = new OrbitControls(camera, canvas, options);
  onTestFinished(() => controls.dispose());
  const point = (type: string, clientX: number, clientY: number, more?: PointerEventInit) =>
    canvas.dispatchEvent(new PointerEvent(`pointer${type}`, { clientX, clientY, buttons: 1, bubbles: true, ...more }));
  const drag = (x: number, y: number, more?: PointerEventInit) => {
    point('down', 0, 0, more);
    point('move', x, y, more);
    point('up', x, y, more);
  };
  const wheel = (deltaY: number) => canvas.dispatchEvent(new WheelEvent('wheel', { deltaY, cancelable: true }));
  return { camera, canvas, controls, point, drag, wheel };
}

test('a real drag orbits, and the camera faces the target', async () => {
  const { camera, canvas } = setUp();
  await userEvent.dragAndDrop(canvas, canvas, { sourcePosition: { x: 100, y: 50 }, targetPosition: { x: 50, y: 75 } });
  expect(camera.getPosition()).toEqual(near(7.071, 7.071, 0));
  expect([...camera.getWorldMatrix()].slice(8, 11)).toEqual(near(0.707, 0.707, 0));
});

test('limits hold, and a released pointer moves nothing', () => {
  const { camera, drag, point, wheel } = setUp({ maxElevation: Math.PI / 6, minDistance: 4 });
  wheel(-500);
  expect(camera.getPosition()).toEqual(near(0, 0, 5));
  wheel(-500);
  drag(0, 90);
  point('move', 30, 30);
  expect(camera.getPosition()).toEqual(near(0, 2, 3.464));
});

test('a pan keeps the target under the pointer, and a pinch zooms', () => {
  const { camera, controls, drag, point } = setUp();
  drag(10, 20, { buttons: 2 });
  expect([...controls.target, ...camera.getPosition()]).toEqual(near(-2, 4, 0, -2, 4, 10));
  controls.pan = false;
  point('down', 40, 50, { pointerId: 1 });
  point('down', 60, 50, { pointerId: 2 });
  point('move', 80, 50, { pointerId: 2 });
  expect(camera.getPosition()).toEqual(near(-2, 4, 5));
});

test('an orthographic camera zooms by its height', () => {
  const camera = new OrthographicCamera({ position: [0, 0, 10], height: 5 });
  const { wheel, drag } = setUp({}, camera);
  wheel(500);
  drag(10, 0, { shiftKey: true });
  expect([camera.height, ...camera.getPosition()]).toEqual(near(10, -1, 0, 10));
});

test('the keyboard orbits and zooms once the canvas has the focus', async () => {
  const { camera, canvas } = setUp();
  canvas.focus();
  await userEvent.keyboard('{ArrowRight>6/}+');
  expect(camera.getPosition()).toEqual(near(4.5, 0, 7.794));
});

test('disposing, even in a drag, leaves the element and the page as they were', () => {
  const listen = vi.spyOn(EventTarget.prototype, 'addEventListener');
  onTestFinished(() => listen.mockRestore());
  const onChange = vi.fn();
  const { camera, canvas, controls, point, wheel } = setUp({ onChange });
  const keys = new KeyboardControls(camera);
  expect(wheel(1)).toBe(false);
  point('down', 0, 0);
  controls.dispose();
  keys.dispose();
  point('move', 9, 9);
  expect(wheel(1)).toBe(true);
  expect(onChange).toHaveBeenCalledOnce();
  expect([canvas.style.touchAction, canvas.hasAttribute('tabindex')]).toEqual(['', false]);
  const added = listen.mock.calls.filter(([type]) => type !== 'abort');
  expect(new Set(added.map(([, , options]) => (options as AddEventListenerOptions).signal?.aborted))).toEqual(
    new Set([true]),
  );
});

test('a signal disposes, whether it aborts later or has already', () => {
  const stop = new AbortController();
  const early = setUp({ signal: stop.signal });
  expect(early.wheel(1)).toBe(false);
  stop.abort();
  for (const { canvas, wheel } of [early, setUp({ signal: stop.signal })]) {
    expect([wheel(1), canvas.style.touchAction, canvas.hasAttribute('tabindex')]).toEqual([true, '', false]);
  }
});

test.each([
  ['W', [5, 0, 0]],
  ['S', [15, 0, 0]],
  ['A', [10, 0, 5]],
  ['D', [10, 0, -5]],
  ['E', [10, 5, 0]],
  ['Q', [10, -5, 0]],
  ['I', [0, 10, 0]],
  ['K', [0, -10, 0]],
  ['J', [0, 0, 10]],
  ['L', [0, 0, -10]],
  ['U', [20, 0, 0]],
  ['O', [5, 0, 0]],
])('a second of %s, seen from +x', (key, position) => {
  const camera = new PerspectiveCamera({ position: [10, 0, 0] });
  const controls = new KeyboardControls(camera);
  onTestFinished(() => controls.dispose());
  window.dispatchEvent(new KeyboardEvent('keydown', { code: `Key${key}` }));
  controls.update(1);
  window.dispatchEvent(new KeyboardEvent('keyup', { code: `Key${key}` }));
  controls.update(1);
  expect(camera.getPosition()).toEqual(near(...position));
});

test('Shift slows; typing and leaving the window do not steer', () => {
  const controls = new KeyboardControls(perspective());
  onTestFinished(() => controls.dispose());
  const press = (on: EventTarget, init: KeyboardEventInit) =>
    on.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true, ...init }));
  press(attach('input'), { code: 'KeyE' });
  press(document.body, { code: 'KeyS', ctrlKey: true });
  press(document.body, { code: 'KeyD', shiftKey: true });
  controls.update(1);
  window.dispatchEvent(new Event('blur'));
  controls.update(1);
  expect([...controls.target]).toEqual(near(0.5, 0, 0));
});

test("a pointer's ray allows for the canvas's border, padding and transform", () => {
  const canvas = attach('canvas');
  canvas.style.cssText += ';position: fixed; left: 0; top: 0; border: 5px solid; padding: 15px';
  canvas.style.cssText += ';transform: scale(2); transform-origin: 0 0';
  const { origin } = pointerRay(new OrthographicCamera(), canvas, { clientX: 340, clientY: 40 });
  expect([...origin]).toEqual(near(1, 1, -0.1));
});

test('with damping, a move is spread over frames and ends where it would have', async () => {
  const seen: number[] = [];
  const { camera, drag, wheel } = setUp({ damping: 0.05, onChange: () => seen.push(camera.getPosition()[0]) });
  drag(-50, 0);
  wheel(-500);
  expect(camera.getPosition()).toEqual(near(0, 0, 10));
  await expect.poll(() => camera.getPosition(), { timeout: 20_000 }).toEqual(near(5, 0, 0));
  expect(seen.some((x) => x > 0.1 && Math.abs(x - 5) > 0.01)).toBe(true);
});

test('framing puts the sphere around what is visible just inside the narrower side', () => {
  const model = new SceneNode({ position: [5, 0, 0], scale: [2, 2, 2] });
  model.add(new Mesh(box({ width: 1, height: 2, depth: 2 }), new UnlitMaterial()));
  model.add(new Mesh(box(), new UnlitMaterial(), { position: [90, 0, 0], visible: false }));
  const { camera, controls } = setUp();
  controls.frame(model);
  expect([[...controls.target], camera.getPosition()]).toEqual([near(5, 0, 0), near(5, 0, 3 * Math.SQRT2)]);
  const parallel = new OrthographicCamera();
  frame(parallel, model, { aspect: 0.5 });
  expect(parallel.height).toBeCloseTo(12);
  expect(() => frame(camera, new SceneNode({ name: 'ship' }))).toThrow(/"ship".*no mesh/);
});

test('a label follows its node, and hides behind the camera or with its parent', async () => {
  const [canvas, element] = [attach('canvas'), attach('input')];
  canvas.style.margin = '30px';
  const [scene, camera] = [new Scene(), perspective()];
  const ship = scene.add(new SceneNode());
  ship.add(new Label(element, camera, { position: [0, 2, 0], anchor: [0.5, 1] }));
  const renderer = await createRenderer({ canvas, backend: 'webgl2' });
  onTestFinished(() => renderer.dispose());
  function place() {
    renderer.render(scene, camera);
    const [own, around] = [element, canvas].map((one) => one.getBoundingClientRect());
    return element.style.visibility || [own.left + own.width / 2 - around.left, own.bottom - around.top];
  }
  expect(place()).toEqual(near(100, 40));
  ship.setPosition(4, 0, 0);
  expect(place()).toEqual(near(120, 40));
  ship.visible = false;
  expect(place()).toBe('hidden');
  ship.setPosition(0, 0, 11).visible = true;
  expect(place()).toBe('hidden');
});
