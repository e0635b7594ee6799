import type { CompiledProgram } from '@biprism/device';
import type { BackendOptions, Bindings, Handle } from '@biprism/device/backend';
import type { Gl, GlHandles } from './handles.js';
import { startLink } from './link.js';
import { decodeUniform, withDecoding } from './vertex-entry.js';

const completionStatus = 0x91b1;

export interface GlVariant {
  readonly program: WebGLProgram;
  /** Absent until the browser has been asked. */
  usable?: boolean;
  /** By attribute location. */
  readonly decodeUniforms: (WebGLUniformLocation | null)[];
}

/** Binding points and texture units are few, so only the blocks and samplers that are read get one, in their order. */
export class GlProgram implements Handle {
  /** A bit for each output location. */
  readonly outputs: number;
  /** By binding point and by unit: the index in the reflection. */
  readonly #blocks: readonly number[];
  readonly #samplers: readonly number[];
  readonly #variants = new Map<number, GlVariant>();
  #activeUnit = 0;

  constructor(
    private readonly gl: Gl,
    private readonly options: BackendOptions,
    private readonly source: CompiledProgram,
    /** The outputs that transform feedback keeps. */
    private readonly captured?: readonly string[],
  ) {
    const { outputs, blocks, samplers } = source.reflection;
    this.outputs = outputs.reduce((mask, { location }) => mask | (1 << location), 0);
    this.#blocks = blocks.flatMap(({ glslNames }, index) => (glslNames.length > 0 ? index : []));
    this.#samplers = samplers.flatMap(({ stages }, index) => (stages.length > 0 ? index : []));
  }

  /**
   * Starts its link if it is new, and never waits.
   *
   * @param decoded A bit for each attribute location that has a scale and offset.
   */
  variant(decoded: number): GlVariant {
    let variant = this.#variants.get(decoded);
    if (!variant) {
      const { glsl } = decoded ? withDecoding(this.options.slots, this.source, decoded) : this.source;
      this.#variants.set(decoded, (variant = { program: startLink(this.gl, glsl, this.captured), decodeUniforms: [] }));
    }
    return variant;
  }

  /**
   * Waits for a variant's link, and says whether that is over.
   *
   * @param onlyComplete Gives up where it would have to wait, by `KHR_parallel_shader_compile`.
   */
  finishLink(decoded: number, onlyComplete?: boolean): boolean {
    const variant = this.#variants.get(decoded);
    if (!variant || variant.usable !== undefined) return true;
    if (onlyComplete && this.gl.getProgramParameter(variant.program, completionStatus) === false) return false;
    variant.usable = this.#setUp(variant, decoded);
    return true;
  }

  /** Makes a variant current, unless the browser refused it. */
  use(decoded: number): GlVariant | undefined {
    const variant = this.variant(decoded);
    if (variant.usable === undefined) this.finishLink(decoded);
    if (!variant.usable) return undefined;
    this.gl.useProgram(variant.program);
    return variant;
  }

  /** @param last The draw before, if it had the same program. */
  bind({ buffers, offsets, textures, samplers }: Bindings<GlHandles>, last?: Bindings<GlHandles>): void {
    const { gl } = this;
    if (!last) this.#activeUnit = -1;
    for (let binding = 0; binding < this.#blocks.length; binding++) {
      const i = this.#blocks[binding];
      if (last && last.buffers[i] === buffers[i] && last.offsets[i] === offsets[i]) continue;
      buffers[i].bindAsBlock(binding, offsets[i], this.source.reflection.blocks[i].size);
    }
    for (let unit = 0; unit < this.#samplers.length; unit++) {
      const i = this.#samplers[unit];
      if (last?.samplers[i] !== samplers[i]) gl.bindSampler(unit, samplers[i]);
      if (last?.textures[i] === textures[i]) continue;
      if (unit !== this.#activeUnit) gl.activeTexture(gl.TEXTURE0 + (this.#activeUnit = unit));
      gl.bindTexture(textures[i].target, textures[i].texture);
    }
  }

  #setUp({ program, decodeUniforms }: GlVariant, decoded: number): boolean {
    const { gl, source } = this;
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      const logs = (gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderInfoLog(shader));
      // A link's log only says that a stage did not compile.
      if (!gl.isContextLost())
        this.options.report(logs.join('').trim() || `${gl.getProgramInfoLog(program)}`.trim(), source);
      return false;
    }
    gl.useProgram(program);
    this.#blocks.forEach((block, binding) => {
      for (const name of source.reflection.blocks[block].glslNames) {
        const index = gl.getUniformBlockIndex(program, name);
        if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
      }
    });
    // A variant may leave a sampler in code that never runs. Two types must not share a unit even so.
    let spare = this.#samplers.length;
    source.reflection.samplers.forEach(({ glslNames, stages }, index) => {
      for (const name of glslNames) {
        const location = gl.getUniformLocation(program, name);
        if (location) gl.uniform1i(location, stages.length > 0 ? this.#samplers.indexOf(index) : spare++);
      }
    });
    for (let i = 0; decoded >> i; i++) decodeUniforms.push(gl.getUniformLocation(program, decodeUniform(i)));
    return true;
  }

  dispose(): void {
    for (const { program } of this.#variants.values()) this.gl.deleteProgram(program);
    this.#variants.clear();
  }
}
