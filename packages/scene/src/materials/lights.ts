import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import { SceneNode, type NodeOptions } from '../graph/scene-node.js';
import type { Scene } from '../graph/scene.js';
import { frameHooks } from '../render/frame-hooks.js';

/** What every light takes. */
export interface LightOptions extends NodeOptions {
  /** Linear red, green and blue. Default white. */
  readonly color?: ReadonlyVec3;
  /** Default 1, at which a white surface that faces the light is white. */
  readonly intensity?: number;
}

/** What a `DirectionalLight` takes. */
export interface DirectionalLightOptions extends LightOptions {
  /** A point to shine at from `position`, once. Default: the origin, unless there is a `rotation`. */
  readonly target?: ReadonlyVec3;
}

/** What a `PointLight` takes. */
export interface PointLightOptions extends LightOptions {
  /** The distance at which it has faded to nothing. Default `Infinity`. */
  readonly range?: number;
}

// The block in glsl/lights.glsl, by the first number of each member.
const maxLights = 8;
const countAt = 3;
const placesAt = 4;
const colorsAt = 36;
const block = /* @__PURE__ */ new Float64Array(68);
const members = /* @__PURE__ */ Object.entries({
  ambientLight: /* @__PURE__ */ block.subarray(0, countAt),
  lightCount: /* @__PURE__ */ block.subarray(countAt, placesAt),
  lightPlaces: /* @__PURE__ */ block.subarray(placesAt, colorsAt),
  lightColors: /* @__PURE__ */ block.subarray(colorsAt),
});
const world = /* @__PURE__ */ new Float64Array(16);
const place = /* @__PURE__ */ new Float64Array(3);

/** Asking each light for its scene costs less than searching a large scene for lights. */
const lights: WeakRef<Light>[] = [];
const lastBlocks = /* @__PURE__ */ new WeakMap<Scene, Float64Array>();

/**
 * The base of the lights. One shines while it is in the scene and visible.
 *
 * @example
 * scene.traverse((node) => {
 *   if (node instanceof Light) node.intensity /= 2;
 * });
 */
export abstract class Light extends SceneNode {
  color: ReadonlyVec3;
  intensity: number;

  constructor(options: LightOptions = {}) {
    super(options);
    this.color = options.color ?? [1, 1, 1];
    this.intensity = options.intensity ?? 1;
    lights.push(new WeakRef(this));
    frameHooks.add(fillLights);
  }

  /** @internal Adds itself to the block. */
  abstract shine(view: Float64Array): void;

  /** @internal */
  override get kind(): string {
    return 'Light';
  }
}

/**
 * Light that comes evenly from everywhere.
 *
 * @example
 * scene.add(new AmbientLight({ intensity: 0.1 }));
 */
export class AmbientLight extends Light {
  /** @internal */
  shine(): void {
    addColor(this, 0);
  }
}

/**
 * Parallel light along the node's −z axis, like the sun's.
 *
 * @example
 * scene.add(new DirectionalLight({ position: [1, 2, 3] })); // from there, towards the origin
 */
export class DirectionalLight extends Light {
  constructor(options: DirectionalLightOptions = {}) {
    super(options);
    if (options.target || !options.rotation) this.lookAt(options.target ?? [0, 0, 0]);
  }

  /** @internal */
  shine(view: Float64Array): void {
    this.getWorldMatrix(world);
    for (let i = 0; i < 3; i++) place[i] = view[i] * world[8] + view[4 + i] * world[9] + view[8 + i] * world[10];
    vec3.normalize(place, place);
    addSource(this, 0, Infinity);
  }
}

/**
 * Light from a point. It has its `intensity` at distance 1, and falls with the square of the distance.
 *
 * @example
 * lamp.add(new PointLight({ color: [1, 0.6, 0.3], intensity: 20, range: 15 }));
 */
export class PointLight extends Light {
  range: number;

  constructor(options: PointLightOptions = {}) {
    super(options);
    this.range = options.range ?? Infinity;
  }

  /** @internal */
  shine(view: Float64Array): void {
    if (!(this.range > 0)) this.fail(`range must be above 0, not ${this.range}.`);
    vec3.transformMat4(place, this.getWorldPosition(place), view);
    addSource(this, 1, this.range);
  }
}

function addColor(light: Light, at: number): void {
  for (let i = 0; i < 3; i++) {
    if (Number.isFinite((block[at + i] += light.color[i] * light.intensity))) continue;
    light.fail(`color takes 3 numbers and intensity 1, not ${light.color} and ${light.intensity}.`);
  }
}

function addSource(light: Light, w: number, range: number): void {
  const at = 4 * block[countAt]++;
  if (block[countAt] > maxLights) light.fail(`only ${maxLights} directional and point lights may be visible at once.`);
  block.set(place, placesAt + at);
  block[placesAt + at + 3] = w;
  addColor(light, colorsAt + at);
  block[colorsAt + at + 3] = range ** -2;
}

function fillLights(scene: Scene, view: Float64Array): void {
  block.fill(0);
  for (let i = 0; i < lights.length; i++) {
    const light = lights[i].deref();
    if (!light) lights.splice(i--, 1);
    else if (light.isShownIn(scene)) light.shine(view);
  }

  // Setting a scene's uniform makes work for every material, so it is done only on a change.
  const last = lastBlocks.get(scene);
  let same = 0;
  while (same < block.length && block[same] === (last ? last[same] : 0)) same++;
  if (same === block.length) return;
  if (last) last.set(block);
  else lastBlocks.set(scene, block.slice());
  for (let i = 0; i < members.length; i++) scene.uniforms.set(members[i][0], members[i][1]);
}
