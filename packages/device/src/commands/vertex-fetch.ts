import type { Texture } from '../resources/texture.js';
import type { VertexInput } from '../resources/vertex-array.js';
import { wordsOf } from '../resources/word-texture.js';
import type { Uniforms } from '../uniforms/uniforms.js';
import type { FetchedList } from './draw-range.js';

const kinds = { float: 0, uint: 1, sint: 2, unorm: 3, snorm: 4 };
const identity = [1, 1, 1, 1, 0, 0, 0, 0];

/** Tells a vertex stage that fetches its own vertices where they are, by the uniforms of docs/program-format.md. */
export function setFetchUniforms(
  uniforms: Uniforms,
  input: VertexInput,
  list: FetchedList,
  firstInstance: number,
  noWords: Texture,
): void {
  uniforms.set('bp_shapes', [list.indices ? 1 : 0, list.baseVertex, list.verticesPerShape, firstInstance]);
  uniforms.set('bp_indices', list.indices ?? noWords);
  for (const { location, scalar, source, constant } of input.attributes) {
    const buffer = input.buffers.find(({ handle }) => handle === source?.buffer);
    uniforms.set(`bp_words${location}`, buffer ? wordsOf(buffer) : noWords);
    let words: ArrayLike<number>;
    if (source) {
      const { offset, fieldOffset, stride, divisor, format, decode } = source;
      const place = [offset + fieldOffset, stride, divisor, 0, kinds[format.kind], format.bits, format.components, 0];
      words = [...place, ...new Uint32Array(Float32Array.from(decode ?? identity).buffer)];
    } else {
      // A format with no components, whose offset is the value.
      const value = (scalar === 'float' ? Float32Array : Uint32Array).from(constant ?? []);
      words = [...new Uint32Array(12), ...new Uint32Array(value.buffer)];
    }
    uniforms.set(`bp_field${location}`, words);
  }
}
