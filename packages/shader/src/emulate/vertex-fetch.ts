// Runs the user's vertex stage for any vertex, by fetching and decoding its attributes in the shader.
import { locateAttributes } from '../link/locations.js';
import { findSystem } from '../link/system.js';
import { quote } from '../parse/quote.js';
import type { Report } from '../source/report.js';
import { arrayOf, numeric } from '../tree/data-types.js';
import type { Expression, Shader, Statement, Variable } from '../tree/tree.js';
import { deviceUniform, wordFunction, wordTexture } from './words.js';

export interface VertexFetch {
  readonly functions: readonly Statement[];
  readonly uniforms: readonly Variable[];
  readonly verticesPerShape: Expression;
  /** Sets `gl_VertexID` and the attributes to those of a place in the list of shapes. */
  load(place: Expression): Statement[];
}

export function vertexFetch(vertex: Shader, report: Report): VertexFetch {
  const { at } = vertex.main;
  const glsl = quote(at);
  const [vertexId, instanceId] = ['gl_VertexID', 'gl_InstanceID'].map((name) => findSystem(vertex, name)!);
  const [shapes, indices] = [deviceUniform(at, 'shapes', numeric('int', 4)), wordTexture(at, 'indices')];
  const word = wordFunction(at);
  const vertexAt = glsl.function('vertexAt')`
    int f(int place) { return ${shapes}.y + (${shapes}.x == 0 ? place : int(${word.signature}(${indices}, uint(place)))); }`;
  const integers = glsl.function('storedIntegers')`
    uvec4 f(usampler2D words, uvec4 place, uvec4 format, int vertex) {
      uint record = place.z == 0u ? uint(vertex) : uint(${instanceId}) / place.z + uint(${shapes}.w);
      uint start = place.x + record * place.y;
      uvec4 value = uvec4(0u, 0u, 0u, 1u);
      for (uint i = 0u; i < format.z; i++) {
        uint bit = (start & 3u) * 8u + i * format.y;
        uint spare = format.y == 10u && i == 3u ? 30u : 32u - format.y;
        uint topped = ${word.signature}(words, (start >> 2u) + (bit >> 5u)) >> (bit & 31u) << spare;
        value[i] = format.x == 2u || format.x == 4u ? uint(int(topped) >> spare) : topped >> spare;
      }
      return value;
    }`;
  const floats = glsl.function('decodeFloats')`
    vec4 f(uvec4 stored, uvec4 format) {
      vec4 value = vec4(0.0, 0.0, 0.0, 1.0);
      for (uint i = 0u; i < format.z; i++) {
        uint bits = format.y == 10u && i == 3u ? 2u : format.y;
        uint x = stored[i];
        if (format.x == 0u) value[i] = bits == 32u ? uintBitsToFloat(x) : unpackHalf2x16(x).x;
        else if (format.x == 1u) value[i] = float(x);
        else if (format.x == 2u) value[i] = float(int(x));
        else if (format.x == 3u) value[i] = float(x) / float(0xffffffffu >> (32u - bits));
        else value[i] = max(float(int(x)) / float(0xffffffffu >> (33u - bits)), -1.0);
      }
      return value;
    }`;

  const uniforms = [shapes, indices];
  const fetches = locateAttributes(vertex, report).flatMap(({ location, vectors }) =>
    vectors.flatMap(({ access, type }, index) => {
      const words = wordTexture(at, `words${location + index}`);
      const field = deviceUniform(at, `field${location + index}`, arrayOf(numeric('uint', 4), 4));
      uniforms.push(words, field);
      const stored = glsl.expression`${integers.signature}(${words}, ${field}[0], ${field}[1], ${vertexId})`;
      const value =
        type.scalar === 'float'
          ? glsl.expression`${floats.signature}(${stored}, ${field}[1]) * uintBitsToFloat(${field}[2]) + uintBitsToFloat(${field}[3])`
          : glsl.expression`${field}[1].z == 0u ? ${field}[3] : ${stored}`;
      return glsl.statements`${access} = ${type}(${value});`;
    }),
  );
  return {
    functions: [word, vertexAt, integers, floats],
    uniforms,
    verticesPerShape: glsl.expression`${shapes}.z`,
    load: (place) => glsl.statements`${vertexId} = ${vertexAt.signature}(${place}); ${fetches}`,
  };
}
