import type { AttributeBinding, DrawCommand, Handle } from '@biprism/device/backend';
import type { GlBuffer } from './buffer.js';
import { vertexType } from './formats.js';
import type { Gl, GlHandles } from './handles.js';
import type { GlVariant } from './program.js';
import { type Pointers, VertexArrays } from './vertex-arrays.js';

/** WebGL2 has no base vertex or first instance, so the attributes start that many records later. */
export class GlVertexInput implements Handle {
  /** A bit for each location that has a scale and offset. */
  readonly decoded: number = 0;
  readonly #arrays: VertexArrays;
  readonly #types: readonly number[];
  readonly #constants: readonly string[];
  #bound: Pointers | undefined;

  constructor(
    private readonly gl: Gl,
    private readonly attributes: readonly AttributeBinding<GlHandles>[],
  ) {
    this.#arrays = new VertexArrays(gl);
    this.#types = attributes.map(({ source }) => (source ? vertexType(gl, source.format) : 0));
    this.#constants = attributes.map(({ scalar, constant }) => `${scalar} ${constant}`);
    for (const { location, source } of attributes) if (source?.decode) this.decoded |= 1 << location;
  }

  /**
   * Neither constants nor uniforms are part of a vertex array's state.
   *
   * @param current By location, the constant that the context holds.
   */
  setConstants({ decodeUniforms }: GlVariant, current: (string | undefined)[]): void {
    const { gl, attributes } = this;
    for (let i = 0; i < attributes.length; i++) {
      const { location, scalar, source, constant } = attributes[i];
      if (source?.decode) gl.uniform4fv(decodeUniforms[location] ?? null, source.decode);
      if (!constant || current[location] === this.#constants[i]) continue;
      current[location] = this.#constants[i];
      if (scalar === 'int') gl.vertexAttribI4iv(location, constant as number[]);
      else if (scalar === 'uint') gl.vertexAttribI4uiv(location, constant as number[]);
      else gl.vertexAttrib4fv(location, constant as number[]);
    }
  }

  /** @param unbound The draw before had another input, or there was none. */
  bind({ indices, baseVertex }: DrawCommand<GlHandles>, firstInstance: number, batch: number, unbound: boolean): void {
    const { gl } = this;
    const pointers = this.#arrays.take(baseVertex, firstInstance, batch);
    if (unbound || pointers !== this.#bound) gl.bindVertexArray((this.#bound = pointers).array);
    if (indices && indices !== pointers.indices) {
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, (pointers.indices = indices).buffer);
    }
    if (baseVertex !== pointers.baseVertex || firstInstance !== pointers.firstInstance) {
      this.#move(pointers, baseVertex, firstInstance);
    }
  }

  #move(pointers: Pointers, baseVertex: number, firstInstance: number): void {
    const { gl, attributes } = this;
    const fresh = pointers.baseVertex < 0;
    let bound: GlBuffer | undefined;
    for (let i = 0; i < attributes.length; i++) {
      const { location, scalar, source } = attributes[i];
      if (!source) continue;
      const { format, stride, divisor } = source;
      const first = divisor ? firstInstance : baseVertex;
      if (first === (divisor ? pointers.firstInstance : pointers.baseVertex)) continue;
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
    pointers.baseVertex = baseVertex;
    pointers.firstInstance = firstInstance;
  }

  dispose(): void {
    this.#arrays.dispose();
  }
}
