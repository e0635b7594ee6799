// One scene's lighting as the GPU reads it: the block of glsl/lighting/block.glsl, and the lamps.
import { fail } from '@biprism/device/backend';
import { mat4, vec3, type ReadonlyMat4 } from 'gl-matrix';
import { describeNode, type View } from '../extension.js';
import { BlockBuffer, type SceneNode } from '../index.js';
import { addLight, DirectionalLight, PointLight, type Light } from '../materials/lights.js';
import { lampSize, LampTable } from './lamp-table.js';

/** A layer of a shadow texture, as a light drew it. */
export interface ShadowMap {
  readonly layer: number;
  /** From the world to OpenGL's clip space. */
  readonly matrix: ReadonlyMat4;
  /** In world units, at distance 1 from a lamp. */
  readonly texelSize: number;
  readonly softness: number;
}

export type ShadowMaps = ReadonlyMap<SceneNode, readonly ShadowMap[]>;

/** A `SpotLight`. */
export interface Coned {
  /** The cosines of the angles at which its light starts to fade, and has faded. */
  cone?(): readonly [inner: number, outer: number];
}

/** The first number of each member. */
export const offsets = {
  toWorld: 16,
  toEnvironment: 32,
  ambient: 48,
  environment: 52,
  fog: 56,
  fogStart: 60,
  lampStart: 61,
  lampScale: 62,
  sunCount: 63,
  suns: 64,
  maps: 128,
  toMaps: 384,
};
const maxSuns = 8;
export const maxShadowMaps = 64;

const clipToMap = [0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0.5, 0.5, 0.5, 1];
const matrix = /* @__PURE__ */ new Float64Array(16);
const vector = /* @__PURE__ */ new Float64Array(3);

export const refuse = (node: SceneNode, cause: string): never => fail('option/range', describeNode(node), cause);

/** The length in the world of a unit of view space, which takes on the scale of the camera and its parents. */
export const viewUnit = ({ cameraMatrix: m }: View): number => Math.hypot(m[8], m[9], m[10]);

/** The node's +z axis in view space, which points back at a light. */
function backAxis(node: SceneNode, view: ReadonlyMat4): Float64Array {
  mat4.multiply(matrix, view, node.getWorldMatrix(matrix));
  return vec3.normalize(vector, vec3.set(vector, matrix[8], matrix[9], matrix[10])) as Float64Array;
}

export class LightBlock {
  readonly floats = new Float32Array(offsets.toMaps + 16 * maxShadowMaps);
  readonly buffer = new BlockBuffer({ name: 'lighting', data: this.floats });
  readonly table = new LampTable();
  readonly #integers = new Int32Array(this.floats.buffer);
  #lamps = new Float32Array(0);
  #lampCount = 0;
  #mapCount = 0;

  begin({ projectionMatrix, cameraMatrix }: View): void {
    this.floats.fill(0, 0, offsets.suns + 8 * maxSuns).set(projectionMatrix);
    this.floats.set(cameraMatrix, offsets.toWorld);
    this.#lampCount = this.#mapCount = 0;
  }

  add(light: Light & Coned, view: View, maps: readonly ShadowMap[] | undefined): void {
    const shadow = maps ? this.#addMaps(maps, view) : -1;
    if (light instanceof PointLight) return this.#addLamp(light, view.viewMatrix, shadow);
    if (!(light instanceof DirectionalLight)) return addLight(this.floats, offsets.ambient, light);
    const index = this.#integers[offsets.sunCount]++;
    if (index === maxSuns) refuse(light, `only ${maxSuns} directional lights may be visible at once.`);
    const at = offsets.suns + 8 * index;
    this.floats.set(backAxis(light, view.viewMatrix), at);
    this.floats[at + 3] = shadow;
    addLight(this.floats, at + 4, light);
  }

  finish({ projectionMatrix }: View): void {
    this.table.fill(this.#lamps, this.#lampCount, projectionMatrix);
    this.floats[offsets.lampStart] = this.table.start;
    this.floats[offsets.lampScale] = this.table.scale;
    this.buffer.update();
  }

  #addMaps(maps: readonly ShadowMap[], view: View): number {
    for (const { layer, matrix: fromWorld, texelSize, softness } of maps) {
      this.floats.set([layer, texelSize / viewUnit(view), softness, maps.length], offsets.maps + 4 * this.#mapCount);
      mat4.multiply(matrix, clipToMap, mat4.multiply(matrix, fromWorld, view.cameraMatrix));
      this.floats.set(matrix, offsets.toMaps + 16 * this.#mapCount++);
    }
    return this.#mapCount - maps.length;
  }

  #addLamp(light: PointLight & Coned, view: ReadonlyMat4, shadow: number): void {
    if (!(light.range > 0)) refuse(light, `range must be above 0, not ${light.range}.`);
    const at = lampSize * this.#lampCount++;
    if (at === this.#lamps.length) {
      const old = this.#lamps;
      (this.#lamps = new Float32Array(2 * at + lampSize)).set(old);
    }
    const lamps = this.#lamps;
    vec3.transformMat4(vector, light.getWorldPosition(vector), view);
    for (let i = 0; i < lampSize; i++) lamps[at + i] = i < 3 ? vector[i] : 0;
    lamps[at + 3] = 1 / (light.range * light.range);
    addLight(lamps, at + 4, light);
    lamps[at + 7] = shadow;
    lamps[at + 11] = 1;
    if (!light.cone) return;
    const [inner, outer] = light.cone();
    const scale = 1 / Math.max(inner - outer, 1e-4);
    lamps.set(vec3.scale(vector, backAxis(light, view), scale), at + 8);
    lamps[at + 11] = -outer * scale;
  }
}
