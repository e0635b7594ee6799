import { vec3, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';
import { attachExtension, describeNode, type Extension, type View } from '../extension.js';
import { SceneNode, type NodeOptions, type Scene } from '../index.js';

/** What every light takes. */
export interface LightOptions extends NodeOptions {
  /** Linear red, green and blue. Default white. */
  readonly color?: ReadonlyVec3;
  /** Default 1, at which a white surface that faces the light is white. */
  readonly intensity?: number;
  /** `new Shadow()`, from `@biprism/scene/lighting`. It becomes the light's child. */
  readonly shadow?: SceneNode;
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

/** Fills the block `Lights`. */
export const basicLighting: Extension = { beforeCulling: fillLights };
let made = 0;
/** The scene has the full lighting too, and this block serves only shaders that read nothing else. */
let takesAny = false;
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
  /** @internal Lights stand in the block in the order in which they were made. */
  readonly serial = made++;

  constructor(options: LightOptions = {}) {
    super(options);
    this.color = options.color ?? [1, 1, 1];
    this.intensity = options.intensity ?? 1;
    attachExtension(this, basicLighting);
    if (options.shadow instanceof SceneNode) this.add(options.shadow);
    else if (options.shadow) refuse(this, 'shadow takes new Shadow(), from @biprism/scene/lighting.');
  }

  /** @internal Adds itself to the block. */
  abstract shine(view: ReadonlyMat4): void;

  /** @internal */
  override get [Symbol.toStringTag](): string {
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
    addLight(block, 0, this);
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
  shine(view: ReadonlyMat4): void {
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
  shine(view: ReadonlyMat4): void {
    if (!(this.range > 0)) refuse(this, `range must be above 0, not ${this.range}.`);
    vec3.transformMat4(place, this.getWorldPosition(place), view);
    addSource(this, 1, this.range);
  }
}

function refuse(light: Light, cause: string): never {
  throw new Error(`${describeNode(light)}: ${cause}`);
}

/** Adds a light's colour times its intensity. */
export function addLight(out: Float32Array | Float64Array, at: number, light: Light): void {
  for (let i = 0; i < 3; i++) {
    if (Number.isFinite((out[at + i] += light.color[i] * light.intensity))) continue;
    refuse(light, `color takes 3 numbers and intensity 1, not ${light.color} and ${light.intensity}.`);
  }
}

function addSource(light: Light, w: number, range: number): void {
  if (block[countAt] === maxLights && takesAny) return;
  const at = 4 * block[countAt]++;
  if (block[countAt] > maxLights)
    refuse(
      light,
      `only ${maxLights} directional and point lights may be visible at once. For more, call scene.use(lighting), from @biprism/scene/lighting.`,
    );
  block.set(place, placesAt + at);
  block[placesAt + at + 3] = w;
  addLight(block, colorsAt + at, light);
  block[colorsAt + at + 3] = range ** -2;
}

function fillLights(view: View): void {
  const { scene } = view.pass;
  const lights = [...view.nodesWith(basicLighting)] as Light[];
  takesAny = scene.uniforms.has('lightTable');
  block.fill(0);
  for (const light of lights.sort((a, b) => a.serial - b.serial)) light.shine(view.viewMatrix);

  // Setting a scene's uniform makes work for every material, so it is done only on a change.
  const last = lastBlocks.get(scene);
  let same = 0;
  while (same < block.length && block[same] === (last ? last[same] : 0)) same++;
  if (same === block.length) return;
  if (last) last.set(block);
  else lastBlocks.set(scene, block.slice());
  for (let i = 0; i < members.length; i++) scene.uniforms.set(members[i][0], members[i][1]);
}
