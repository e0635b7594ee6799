import { mat3, mat4 } from 'gl-matrix';
import { attachExtension, type Extension, type View } from '../extension.js';
import { Material, Mesh, Texture, type ScenePass } from '../index.js';
import { addLight, Light, type LightOptions } from '../materials/lights.js';
import sky from './generated/sky.js';
import { offsets, refuse } from './light-block.js';
import { isLit, standIns, stateOf } from './lighting.js';
import { Prefiltered } from './prefilter.js';

/** What an `Environment` takes. */
export interface EnvironmentOptions extends Omit<LightOptions, 'shadow'> {
  /** A panorama or a cube, as `loadTexture` gives them; a studio with soft lights; or 1 from everywhere. Default `studio`. */
  readonly source?: Texture | 'studio' | 'white';
  /** Shows it behind the scene. Default `false`. */
  readonly background?: boolean;
  /** How blurred that is, from 0 to 1. Default 0. */
  readonly blur?: number;
  /** The side of the cube that sharp reflections read: a power of two from 32 to 2048. Default 256. */
  readonly size?: number;
}

/** The sky's shader places its three corners itself, so that there is nothing to pick or to frame. */
const nowhere = {
  attributes: { position: { data: new Float32Array(9), size: 3 } },
  commands: [{ primitive: 'triangles' }],
} as const;
const matrix = /* @__PURE__ */ new Float64Array(16);

/**
 * Light from all around, which smooth surfaces mirror. Turn the node to turn it. A scene shows one at a time.
 *
 * @example
 * scene.add(new Environment({ source: await loadTexture('beach.hdr'), background: true }));
 */
export class Environment extends Light {
  source: Texture | 'studio' | 'white';
  blur: number;
  size: number;
  readonly #sky: Mesh;
  #prefiltered: Prefiltered | undefined;
  #shown: unknown[] = [];
  #sources = 0;

  constructor(options: EnvironmentOptions = {}) {
    super(options);
    this.source = options.source ?? 'studio';
    this.blur = options.blur ?? 0;
    this.size = options.size ?? 256;
    const material = new Material({ name: 'sky', program: sky, depthTest: 'less-equal', cull: 'none' });
    this.#sky = this.add(new Mesh(nowhere, material, { name: 'sky', visible: !!options.background }));
    attachExtension(this, environments);
  }

  get background(): boolean {
    return this.#sky.visible;
  }

  set background(isShown: boolean) {
    this.#sky.visible = isShown;
  }

  /** @internal */
  shine(): void {}

  /** @internal */
  plan({ gpu, pass }: View): ScenePass[] {
    const { source, size, blur } = this;
    const texture = source instanceof Texture ? source : undefined;
    const kind = ['studio', 'white', '2d', 'cube'].indexOf(texture ? gpu.get(texture).type : (source as string));
    if (kind < 0 || (!texture && kind > 1))
      refuse(this, `source takes 'studio', 'white', or a panorama or cube from loadTexture, not ${String(source)}.`);
    if (!(size >= 32 && size <= 2048 && Number.isInteger(Math.log2(size))))
      refuse(this, `size is a power of two from 32 to 2048, not ${size}.`);
    const { blank, lightingEnvironment } = standIns();
    const uniforms = {
      kind,
      panorama: kind === 2 ? texture! : blank,
      cube: kind === 3 ? texture! : lightingEnvironment,
    };
    if (source !== this.#shown[0]) this.#sources++;
    if (source !== this.#shown[0] || blur !== this.#shown[1]) this.#sky.material.uniforms.set({ ...uniforms, blur });
    this.#shown = [source, blur];

    const hasFloats = gpu.device.capabilities.has('float16-targets');
    if (this.#prefiltered?.size !== size || this.#prefiltered.hasFloats !== hasFloats) {
      this.#prefiltered?.dispose();
      this.#prefiltered = new Prefiltered(size, hasFloats);
    }
    stateOf(pass.scene).textures.lightingEnvironment = this.#prefiltered.target.colors[0];
    return this.#prefiltered.passes(gpu, uniforms, `${this.#sources} ${texture?.contents}`);
  }

  /** @internal */
  fill(block: Float32Array, { viewMatrix }: View): void {
    const toView = mat3.fromMat4(new Float64Array(9), mat4.multiply(matrix, viewMatrix, this.getWorldMatrix(matrix)));
    mat3.invert(toView, toView);
    for (let at = 0; at < 9; at++) block[offsets.toEnvironment + at + Math.floor(at / 3)] = toView[at];
    addLight(block, offsets.environment, this);
    block[offsets.environment + 3] = this.#prefiltered!.lastLevel;
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Environment';
  }
}

const environments: Extension = {
  order: -4,
  passesBefore(pass, view) {
    if (!isLit(pass)) return undefined;
    const [first, second] = view.nodesWith(environments) as Iterable<Environment>;
    if (second) refuse(second, 'a scene shows one environment at a time. Hide the others.');
    const state = stateOf(pass.scene);
    state.environment = first;
    state.textures.lightingEnvironment = undefined;
    return first?.plan(view);
  },
};
