import type { CompiledProgram, Reflection } from '@biprism/device';
import { type Handle, fail } from '@biprism/device/backend';
import type { Gl } from './handles.js';
import { decodeUniform, withDecoding } from './vertex-entry.js';

export interface GlVariant {
  readonly program: WebGLProgram;
  /** By attribute location. */
  readonly decodeUniforms: readonly (WebGLUniformLocation | null)[];
}

/** Block `i` of the reflection reads binding point `i`, and sampler `i` reads texture unit `i`. */
export class GlProgram implements Handle {
  readonly reflection: Reflection;
  /** A bit for each output location. */
  readonly outputs: number;
  readonly #variants = new Map<number, GlVariant>();
  /** Linked ahead of the first draw, while the page does other things. */
  #pending: WebGLProgram | undefined;

  constructor(
    private readonly gl: Gl,
    private readonly source: CompiledProgram,
    /** The outputs that transform feedback keeps. */
    private readonly captured: readonly string[] = [],
  ) {
    this.reflection = source.reflection;
    this.outputs = source.reflection.outputs.reduce((mask, { location }) => mask | (1 << location), 0);
    this.#pending = this.#link(0);
  }

  /** @param decoded A bit for each attribute location that has a scale and offset. */
  variant(decoded: number): GlVariant {
    let variant = this.#variants.get(decoded);
    if (!variant) {
      const pending = decoded === 0 ? this.#pending : undefined;
      if (pending) this.#pending = undefined;
      variant = this.#bind(pending ?? this.#link(decoded), decoded);
      this.#variants.set(decoded, variant);
    }
    return variant;
  }

  #link(decoded: number): WebGLProgram {
    const { gl } = this;
    const { vertex = '', fragment = '' } = (decoded ? withDecoding(this.source, decoded) : this.source).glsl;
    const program = gl.createProgram();
    const attach = (type: number, text: string): void => {
      const shader = gl.createShader(type);
      if (!shader) return;
      gl.shaderSource(shader, text);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
      gl.deleteShader(shader);
    };
    attach(gl.VERTEX_SHADER, vertex);
    attach(gl.FRAGMENT_SHADER, fragment);
    if (this.captured.length > 0) gl.transformFeedbackVaryings(program, [...this.captured], gl.INTERLEAVED_ATTRIBS);
    gl.linkProgram(program);
    return program;
  }

  #bind(program: WebGLProgram, decoded: number): GlVariant {
    const { gl, reflection } = this;
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const logs = (gl.getAttachedShaders(program) ?? []).map((shader) => gl.getShaderInfoLog(shader));
      const log = [gl.getProgramInfoLog(program), ...logs].join('\n').trim();
      gl.deleteProgram(program);
      fail('device/driver', `Program "${this.source.name}"`, `the browser refused it. ${log}`);
    }
    gl.useProgram(program);
    reflection.blocks.forEach(({ glslNames }, binding) => {
      for (const name of glslNames) {
        const index = gl.getUniformBlockIndex(program, name);
        if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
      }
    });
    reflection.samplers.forEach(({ glslNames }, unit) => {
      for (const name of glslNames) gl.uniform1i(gl.getUniformLocation(program, name), unit);
    });
    const decodeUniforms = Array.from({ length: 32 - Math.clz32(decoded) }, (_, location) =>
      gl.getUniformLocation(program, decodeUniform(location)),
    );
    return { program, decodeUniforms };
  }

  dispose(): void {
    if (this.#pending) this.gl.deleteProgram(this.#pending);
    for (const { program } of this.#variants.values()) this.gl.deleteProgram(program);
  }
}
