import type { CompiledProgram } from '@biprism/device';
import { NodeMaterial, type NodeBuilder, type NodeMaterialParameters, type UniformsGroup } from 'three/webgpu';
import { buildStages } from './build-stages.js';
import { checkMaterial } from './choose-program.js';
import type { Builder } from './internals.js';
import { textureKinds } from './texture-bindings.js';

/** Those of a `ShaderMaterial` or a `RawShaderMaterial`, with `program` in place of the two sources. */
export interface GlslMaterialParameters
  extends
    NodeMaterialParameters,
    Partial<
      Pick<GlslMaterial, 'program' | 'vertexShader' | 'fragmentShader' | 'uniforms' | 'uniformsGroups' | 'defines'>
    >,
    Partial<Pick<GlslMaterial, 'clipping' | 'wireframe' | 'defaultAttributeValues' | 'glslVersion' | 'extensions'>>,
    Partial<Pick<GlslMaterial, 'linewidth' | 'wireframeLinewidth'>> {}

const programIds = new WeakMap<CompiledProgram, number>();
let programCount = 0;

function cloneValue(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(cloneValue);
  if (typeof value !== 'object' || !value || 'isTexture' in value || ArrayBuffer.isView(value)) return value;
  if ('clone' in value) return (value as { clone(): unknown }).clone();
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, cloneValue(member)]));
}

/**
 * A `ShaderMaterial` for `WebGPURenderer`, on either of its backends. The page needs no compiler.
 *
 * @example
 * import program from './wave.frag'; // with wave.vert beside it, through @biprism/rollup-plugin
 * const material = new GlslMaterial({ program, uniforms: { time: { value: 0 } }, side: DoubleSide });
 * material.uniforms.time.value = 1.5;
 */
export class GlslMaterial extends NodeMaterial {
  readonly isGlslMaterial = true;
  /** A shader import. Set `needsUpdate` after a change. */
  program: CompiledProgram | null = null;
  /** Source, in place of `program`. It needs the plugin to see it, or `loadCompiler`. */
  vertexShader = '';
  fragmentShader = '';
  uniforms: Record<string, { value: unknown }> = {};
  uniformsGroups: UniformsGroup[] = [];
  /** The program must have been compiled with these. */
  override defines: Record<string, unknown> = {};
  /** Set it to change uniforms between two objects of one frame. */
  uniformsNeedUpdate = false;
  defaultAttributeValues: Record<string, readonly number[]> = { color: [1, 1, 1], uv: [0, 0], uv1: [0, 0] };
  clipping = false;
  wireframe = false;
  /** These four are taken as by `ShaderMaterial`, and change nothing: the source decides, and lines are one pixel wide. */
  glslVersion: string | null = null;
  extensions: object = {};
  linewidth = 1;
  wireframeLinewidth = 1;

  /** @internal The program that was last built. three.js leaves names with an underscore out of its keys and copies. */
  _built?: CompiledProgram;
  private _kinds = 0;
  declare private _version: number;
  /** The dev server hands each edit of the shader to this. */
  private readonly _holder = {
    material: this as GlslMaterial,
    get program(): CompiledProgram | null {
      return this.material.program;
    },
    update({ program }: { program: CompiledProgram }): void {
      Object.assign(this.material, { program, needsUpdate: true });
    },
  };

  static override get type(): string {
    return 'GlslMaterial';
  }

  static {
    // WGSL depends on what kind of texture a sampler holds. WebGLRenderer needs no `needsUpdate` when that changes.
    Object.defineProperty(this.prototype, 'version', {
      get(this: GlslMaterial) {
        const kinds = this._built ? textureKinds(this, this._built) : 0;
        if (kinds !== this._kinds) this._version++;
        this._kinds = kinds;
        return this._version;
      },
      set(this: GlslMaterial, version: number) {
        this._version = version;
      },
    });
  }

  constructor(parameters?: GlslMaterialParameters) {
    super();
    this.fog = false;
    this.forceSinglePass = true;
    if (!parameters) return;
    this.setValues(parameters);
    this._built = checkMaterial(this);
  }

  /** @internal */
  override customProgramCacheKey(): string {
    const { program, defines, _built } = this;
    if (program && !programIds.has(program)) programIds.set(program, programCount++);
    // Until a program is known, so are not its samplers.
    const kinds = _built ? textureKinds(this, _built) : this.uuid;
    return JSON.stringify([program && programIds.get(program), defines, kinds, this.defaultAttributeValues]);
  }

  /** @internal */
  override setup(builder: NodeBuilder): void {
    Reflect.get(this.program ?? {}, Symbol.for('biprism.hot'))?.(this._holder);
    const own = builder as unknown as Builder;
    own.observer = this.setupObserver(builder) as unknown as Builder['observer'];
    // Uniforms change unannounced.
    own.observer.hasNode = true;
    buildStages(this, own);
  }

  override copy(source: GlslMaterial): this {
    super.copy(source);
    this.uniforms = cloneValue(source.uniforms) as GlslMaterial['uniforms'];
    this.uniformsGroups = source.uniformsGroups.map((group) => group.clone());
    this.defines = { ...source.defines };
    this.defaultAttributeValues = { ...source.defaultAttributeValues };
    this._built = source._built;
    return this;
  }
}
