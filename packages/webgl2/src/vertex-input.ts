import type { AttributeBinding, Handle } from '@biprism/device/backend';
import type { GlBuffer } from './buffer.js';
import { vertexType } from './formats.js';
import type { Gl, GlHandles } from './handles.js';
import type { GlVariant } from './program.js';

export class GlVertexInput implements Handle {
  /** A bit for each location that has a scale and offset. */
  readonly decoded: number = 0;
  readonly #array: WebGLVertexArrayObject;
  #baseVertex: number | undefined;
  #indices: GlBuffer | undefined;

  constructor(
    private readonly gl: Gl,
    private readonly attributes: readonly AttributeBinding<GlHandles>[],
  ) {
    this.#array = gl.createVertexArray();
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

  /** WebGL2 has no base vertex, so the attributes start that many records later. */
  prepare(indices: GlBuffer | undefined, baseVertex: number): void {
    const { gl, attributes } = this;
    if (indices && indices !== this.#indices) gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (this.#indices = indices).buffer);
    if (baseVertex === this.#baseVertex) return;
    for (let i = 0; i < attributes.length; i++) {
      const { location, scalar, source } = attributes[i];
      if (!source) continue;
      const { format, stride, divisor } = source;
      const offset = source.offset + source.fieldOffset + (divisor ? 0 : baseVertex * stride);
      const type = vertexType(gl, format);
      gl.bindBuffer(gl.ARRAY_BUFFER, source.buffer.buffer);
      if (scalar === 'float')
        gl.vertexAttribPointer(location, format.components, type, format.normalized, stride, offset);
      else gl.vertexAttribIPointer(location, format.components, type, stride, offset);
      if (this.#baseVertex !== undefined) continue;
      gl.enableVertexAttribArray(location);
      gl.vertexAttribDivisor(location, divisor);
    }
    this.#baseVertex = baseVertex;
  }

  dispose(): void {
    this.gl.deleteVertexArray(this.#array);
  }
}
