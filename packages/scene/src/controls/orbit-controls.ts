import { mat4, vec3 } from 'gl-matrix';
import type { Camera, SceneNode } from '../index.js';
import { Easing } from './easing.js';
import { frame } from './frame.js';
import { isTaken, SphericalControls, type ControlsOptions } from './spherical-controls.js';

/** What `OrbitControls` take. Each but `signal` is also a property. */
export interface OrbitControlsOptions extends ControlsOptions {
  /** `false` keeps the target where it is. Default `true`. */
  readonly pan?: boolean;
  /** The seconds in which the camera makes 63% of a move, such as 0.1. Default 0, for at once. */
  readonly damping?: number;
}

/** What each arrow key stands for, as a drag. */
const arrows: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const zoomKeys: Readonly<Record<string, number>> = { '+': 0.9, '=': 0.9, '-': 1 / 0.9 };
/** By `WheelEvent.deltaMode`: pixels, lines and pages. */
const wheelPixels = [1, 33, 400];

/**
 * Circles a camera around a target. Dragging orbits; the wheel or a pinch zooms; the right button, Shift or two
 * fingers pan. With the focus on the element, the arrows orbit, Shift and the arrows pan, and + and − zoom.
 *
 * @example
 * const controls = new OrbitControls(camera, canvas, { target: [0, 1, 0], maxDistance: 50 });
 * controls.dispose();
 */
export class OrbitControls extends SphericalControls {
  pan: boolean;
  damping: number;
  /** A move is a drag that orbits and one that pans, each to the right and down in heights, and the logarithm of a zoom. */
  readonly #moves = new Easing(
    (move) => this.#apply(move),
    () => this.damping,
    this.signal,
  );
  readonly #element: HTMLElement;
  readonly #pointers = new Map<number, { x: number; y: number }>();

  constructor(camera: Camera, element: HTMLElement, options: OrbitControlsOptions = {}) {
    if (!element?.style) throw new Error(`OrbitControls need an element after the camera, not ${element}.`);
    super(camera, options);
    this.pan = options.pan ?? true;
    this.damping = options.damping ?? 0;
    this.#element = element;
    if (this.signal.aborted) return;

    const { touchAction } = element.style;
    const hadTabIndex = element.hasAttribute('tabindex');
    element.style.touchAction = 'none';
    if (!hadTabIndex) element.tabIndex = 0;
    this.signal.addEventListener('abort', () => {
      element.style.touchAction = touchAction;
      if (!hadTabIndex) element.removeAttribute('tabindex');
    });

    // The document follows a drag beyond the element's edge, and leaves the pointer's capture to the page.
    const page = element.ownerDocument;
    this.listen(element, 'pointerdown', ({ pointerId, clientX, clientY }) => {
      if (this.enabled) this.#pointers.set(pointerId, { x: clientX, y: clientY });
    });
    this.listen(page, 'pointermove', (event) => this.#onMove(event));
    this.listen(page, 'pointerup', ({ pointerId }) => this.#pointers.delete(pointerId));
    this.listen(page, 'pointercancel', ({ pointerId }) => this.#pointers.delete(pointerId));
    this.listen(element, 'contextmenu', (event) => this.enabled && this.pan && event.preventDefault());
    this.listen(element, 'wheel', (event) => this.#onWheel(event));
    this.listen(element, 'keydown', (event) => this.#onKey(event));
  }

  /** Brings all of a node into the element's view, and circles its middle from then on. It fits `near` and `far` too. */
  frame(node: SceneNode): this {
    const { clientWidth, clientHeight } = this.#element;
    this.target = frame(this.camera, node, { aspect: (clientHeight && clientWidth / clientHeight) || 1 });
    return this;
  }

  #onMove({ pointerId, clientX, clientY, buttons, shiftKey }: PointerEvent): void {
    // A menu or another window may have swallowed the release.
    if (!buttons || !this.enabled) this.#pointers.delete(pointerId);
    const last = this.#pointers.get(pointerId);
    if (!last) return;
    const [right, down] = [clientX - last.x, clientY - last.y];
    const other = [...this.#pointers.values()].find((each) => each !== last);
    if (other) {
      const before = Math.hypot(last.x - other.x, last.y - other.y);
      const after = Math.hypot(clientX - other.x, clientY - other.y);
      if (before && after) this.#zoom(before / after);
      this.#drag(right / 2, down / 2, true);
    } else {
      this.#drag(right, down, shiftKey || buttons !== 1);
    }
    this.#pointers.set(pointerId, { x: clientX, y: clientY });
  }

  #onWheel(event: WheelEvent): void {
    if (!this.enabled) return;
    event.preventDefault();
    // A trackpad's pinch comes as a small turn of the wheel with Ctrl.
    const pixels = event.deltaY * wheelPixels[event.deltaMode] * (event.ctrlKey ? 10 : 1);
    this.#zoom(2 ** (Math.max(-500, Math.min(pixels, 500)) / 500));
  }

  #onKey(event: KeyboardEvent): void {
    const [arrow, factor] = [arrows[event.key], zoomKeys[event.key]];
    if (!this.enabled || isTaken(event) || !(arrow || factor)) return;
    event.preventDefault();
    const step = this.#element.clientHeight / 36;
    if (arrow) this.#drag(arrow[0] * step, arrow[1] * step, event.shiftKey);
    else this.#zoom(factor);
  }

  #zoom(factor: number): void {
    this.#moves.add([0, 0, 0, 0, Math.log(factor)]);
  }

  #drag(right: number, down: number, pans: boolean): void {
    const heights = [right, down].map((pixels) => pixels / (this.#element.clientHeight || 1));
    if (!pans || this.pan) this.#moves.add(pans ? [0, 0, ...heights, 0] : [...heights, 0, 0, 0]);
  }

  /** The element's height is half a turn; in a pan, what lies at the target's depth keeps under the pointer. */
  #apply([right, down, panRight, panDown, zoom]: readonly number[]): void {
    const { camera } = this;
    if (zoom) this.zoom(Math.exp(zoom));
    if (right || down) this.orbit(-Math.PI * right, Math.PI * down);
    if (!panRight && !panDown) return;
    const aspect = this.#element.clientWidth / (this.#element.clientHeight || 1) || 1;
    const projection = camera.getProjectionMatrix(mat4.create(), aspect);
    const w = projection[15] - projection[11] * vec3.distance(camera.getPosition(), this.target);
    const by: vec3 = [(-2 * w * panRight) / projection[0] / aspect, (2 * w * panDown) / projection[5], 0];
    this.move(vec3.transformQuat(by, by, camera.getRotation()));
  }
}
