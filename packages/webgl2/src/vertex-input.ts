import type { AttributeBinding, Handle } from '@biprism/device/backend';
import type { GlBuffer } from './buffer.js';
import { vertexType } from './formats.js';
import type { Gl, GlHandles } from './handles.js';
import type { GlVariant } from './program.js';

export class GlVertexInput implements Handle {
  /** A bit for each location that has a scale and offset. */
  readonly decoded: number = 0;
  readonly #array: WebGLVertexArrayObject;
  readonly #types: readonly number[];
  #baseVertex: number | undefined;
  #firstInstance = 0;
  #indices: GlBuffer | undefined;

  constructor(
    private readonly gl: Gl,
    private readonly attributes: readonly AttributeBinding<GlHandles>[],
  ) {
    this.#array = gl.createVertexArray();
    this.#types = attributes.map(({ source }) => (source ? vertexType(gl, source.format) : 0));
    for (const { location, source } of attributes) if (source?.decode) this.decoded |= 1 << location;
  }

  bind({ decodeUniforms }: GlVariant): void {
    const { gl, attributes } = this;
    gl.bindVertexArray(this.#array);
    // Neither constants nor uniforms are part of a vertex array's state.
    for (let i = 0; i < attributes.length; i++) {
      const { location, scalar, source, constant } = attributes[i];
      if (source?.decode) gl.uniform4fv(decodeUniforms[location] ?? null, source.decode);
      if (!constant) continue;
      if (scalar === 'int') gl.vertexAttribI4iv(location, constant as number[]);
      else if (scalar === 'uint') gl.vertexAttribI4uiv(location, constant as number[]);
      else gl.vertexAttrib4fv(location, constant as number[]);
    }
  }

  /** WebGL2 has no base vertex or first instance, so the attributes start that many records later. */
  prepare(indices: GlBuffer | undefined, baseVertex: number, firstInstance: number): void {
    const { gl, attributes } = this;
    if (indices && indices !== this.#indices) gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (this.#indices = indices).buffer);
    const fresh = this.#baseVertex === undefined;
    if (baseVertex === this.#baseVertex && firstInstance === this.#firstInstance) return;
    let bound: GlBuffer | undefined;
    for (let i = 0; i < attributes.length; i++) {
      const { location, scalar, source } = attributes[i];
      if (!source) continue;
      const { format, stride, divisor } = source;
      const first = divisor ? firstInstance : baseVertex;
      if (!fresh && first === (divisor ? this.#firstInstance : this.#baseVertex)) continue;
      const offset = source.offset + source.fieldOffset + first * stride;
      const type = this.#types[i];
      if (source.buffer !== bound) gl.bindBuffer(gl.ARRAY_BUFFER, (bound = source.buffer).buffer);
      if (scalar === 'float')
        gl.vertexAttribPointer(location, format.components, type, format.normalized, stride, offset);
      else gl.vertexAttribIPointer(location, format.components, type, stride, offset);
      if (!fresh) continue;
      gl.enableVertexAttribArray(location);
      gl.vertexAttribDivisor(location, divisor);
    }
    this.#baseVertex = baseVertex;
    this.#firstInstance = firstInstance;
  }

  dispose(): void {
    this.gl.deleteVertexArray(this.#array);
  }
}
