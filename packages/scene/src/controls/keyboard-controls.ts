import { vec3 } from 'gl-matrix';
import type { Camera } from '../index.js';
import { isTaken, SphericalControls, type ControlsOptions } from './spherical-controls.js';

/** What `KeyboardControls` take. Each but `element` and `signal` is also a property. */
export interface KeyboardControlsOptions extends ControlsOptions {
  /** Where keys are heard. Default: the whole window. */
  readonly element?: EventTarget;
  /** Units that the target moves in a second. Default 5. */
  readonly speed?: number;
}

const step = /* @__PURE__ */ new Float64Array(3);

/**
 * W, A, S and D move the target over the ground, and E and Q up and down. I, J, K and L orbit, U backs away and O
 * comes closer. Shift slows all to a tenth. Keys count by their place on the keyboard, whatever its layout.
 *
 * @example
 * const controls = new KeyboardControls(camera, { speed: 20 });
 * renderer.start(({ delta }) => {
 *   controls.update(delta);
 *   renderer.render(scene, camera);
 * });
 */
export class KeyboardControls extends SphericalControls {
  speed: number;
  readonly #held = new Set<string>();
  #slow = false;

  constructor(camera: Camera, options: KeyboardControlsOptions = {}) {
    super(camera, options);
    this.speed = options.speed ?? 5;
    const release = (): void => this.#held.clear();
    this.listen(options.element ?? window, 'keydown', (event) => {
      this.#slow = event.shiftKey;
      // macOS reports no release of a key while Command is down.
      if (event.metaKey) release();
      if (!this.enabled || isTaken(event) || !/^Key[WASDEQIJKLUO]$/.test(event.code)) return;
      this.#held.add(event.code);
    });
    this.listen(window, 'keyup', ({ code, shiftKey }) => {
      this.#slow = shiftKey;
      this.#held.delete(code);
    });
    this.listen(window, 'blur', release);
    this.signal.addEventListener('abort', release);
  }

  /** Moves the camera for the keys that are down. Call it each frame, with the seconds since the last. */
  update(delta: number): void {
    if (!Number.isFinite(delta)) throw new Error(`KeyboardControls: update takes the frame's seconds, not ${delta}.`);
    if (!this.enabled || this.#held.size === 0) return;
    const seconds = this.#slow ? delta / 10 : delta;
    const right = this.#axis('KeyD', 'KeyA');
    const back = this.#axis('KeyS', 'KeyW');
    const [x, , z] = vec3.subtract(step, this.camera.getPosition(step), this.target);
    const level = Math.hypot(x, z) || 1;
    vec3.set(step, (right * z + back * x) / level, this.#axis('KeyE', 'KeyQ'), (back * z - right * x) / level);
    this.move(vec3.scale(step, vec3.normalize(step, step), this.speed * seconds));
    const turn = (seconds * Math.PI) / 2;
    this.orbit(turn * this.#axis('KeyL', 'KeyJ'), turn * this.#axis('KeyI', 'KeyK'));
    this.zoom(2 ** (seconds * this.#axis('KeyU', 'KeyO')));
  }

  #axis(plus: string, minus: string): number {
    return Number(this.#held.has(plus)) - Number(this.#held.has(minus));
  }
}
