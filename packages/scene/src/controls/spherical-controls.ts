import { spherical } from '@biprism/math';
import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import { OrthographicCamera, type Camera } from '../index.js';

/** What all controls take. Each but `signal` is also a property. */
export interface ControlsOptions {
  /** The point to circle, in the space of the camera's parent. Default: the origin. */
  readonly target?: ReadonlyVec3;
  /** Limits on the distance from the target, or on an orthographic camera's `height`. Default 0.001 and `Infinity`. */
  readonly minDistance?: number;
  readonly maxDistance?: number;
  /** Limits in radians above the horizon. Default: just short of straight below and straight above. */
  readonly minElevation?: number;
  readonly maxElevation?: number;
  /** Called after each move, for a page that draws on demand. */
  readonly onChange?: () => void;
  /** Disposes the controls when it aborts. */
  readonly signal?: AbortSignal;
}

// At a pole the azimuth could not be read back from the camera's position.
const steepest = Math.PI / 2 - 1e-4;
const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(value, max));
const offset = /* @__PURE__ */ new Float64Array(3);

/** Keeps a camera on a sphere around a target. It reads the camera at each move, so other code may move it too. */
export abstract class SphericalControls {
  readonly camera: Camera;
  /** `false` ignores the user. */
  enabled = true;
  minDistance: number;
  maxDistance: number;
  minElevation: number;
  maxElevation: number;
  onChange: (() => void) | undefined;
  readonly #target = new Float64Array(3);
  readonly #place = spherical.create();
  readonly #listening = new AbortController();

  constructor(camera: Camera, options: ControlsOptions) {
    this.camera = camera;
    this.minDistance = options.minDistance ?? 0.001;
    this.maxDistance = options.maxDistance ?? Infinity;
    this.minElevation = options.minElevation ?? -steepest;
    this.maxElevation = options.maxElevation ?? steepest;
    this.target = options.target ?? [0, 0, 0];
    this.onChange = options.onChange;
    if (options.signal?.aborted) this.dispose();
    else if (options.signal) this.listen(options.signal, 'abort', () => this.dispose());
  }

  /** Setting it turns the camera to the new point. */
  get target(): ReadonlyVec3 {
    return this.#target;
  }

  set target(target: ReadonlyVec3) {
    vec3.copy(this.#target, target);
    this.orbit(0, 0);
  }

  /** Carries the camera to its right and upwards around the target, by radians. */
  orbit(azimuth: number, elevation: number): void {
    const place = this.#read();
    place.azimuth += azimuth;
    place.elevation += elevation;
    this.#write();
  }

  /** Multiplies the distance, or an orthographic camera's `height`. Below 1 it comes closer. */
  zoom(factor: number): void {
    const { camera } = this;
    const place = this.#read();
    if (camera instanceof OrthographicCamera) {
      camera.height = clamp(camera.height * factor, this.minDistance, this.maxDistance);
    } else {
      place.radius *= factor;
    }
    this.#write();
  }

  /** Moves the target and the camera together. */
  move(by: ReadonlyVec3): void {
    this.#read();
    vec3.add(this.#target, this.#target, by);
    this.#write();
  }

  /** Removes every listener, and undoes what was changed on the element. */
  dispose(): void {
    this.#listening.abort();
  }

  /** @internal Aborts on `dispose`. */
  protected get signal(): AbortSignal {
    return this.#listening.signal;
  }

  /** @internal */
  protected listen<Type extends keyof HTMLElementEventMap>(
    source: EventTarget,
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void {
    source.addEventListener(type, listener as EventListener, { signal: this.signal, passive: false });
  }

  #read(): { radius: number; azimuth: number; elevation: number } {
    return spherical.fromVec3(this.#place, vec3.subtract(offset, this.camera.getPosition(offset), this.#target));
  }

  #write(): void {
    const { camera } = this;
    const place = this.#place;
    place.elevation = clamp(clamp(place.elevation, this.minElevation, this.maxElevation), -steepest, steepest);
    // A camera that stands on its target has no direction from it, so it steps back.
    place.radius ||= 1;
    if (!(camera instanceof OrthographicCamera)) place.radius = clamp(place.radius, this.minDistance, this.maxDistance);
    camera.setPosition(vec3.add(offset, this.#target, spherical.toVec3(offset, place)));
    camera.setEuler(-place.elevation, place.azimuth, 0);
    this.onChange?.();
  }
}

/** Whether a key belongs to something else: a shortcut, or a field that is being typed in. */
export function isTaken(event: KeyboardEvent): boolean {
  const [source] = event.composedPath() as Partial<HTMLElement>[];
  const typing = source.isContentEditable || /^(INPUT|TEXTAREA|SELECT)$/.test(source.tagName ?? '');
  return typing || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey;
}
