// Runs the user's vertex stage for any vertex, by fetching and decoding its attributes in the shader.
import { locateAttributes } from '../link/locations.js';
import type { Report } from '../source/report.js';
import { typeCode } from '../tree/data-types.js';
import type { Shader } from '../tree/tree.js';
import { isolate, nameIn, wordFunction, type Generate } from './combine.js';

const decoder = `
uniform ivec4 bp_shapes;
uniform usampler2D bp_indices;
${wordFunction}
int verticesPerShape() { return bp_shapes.z; }
int vertexAt(int place) {
  return bp_shapes.y + (bp_shapes.x == 0 ? place : int(word(bp_indices, uint(place))));
}
uvec4 integers(usampler2D words, uvec4 place, uvec4 format, int vertex) {
  uint record = place.z == 0u ? uint(vertex) : uint(gl_InstanceID) / place.z + uint(bp_shapes.w);
  uint start = place.x + record * place.y;
  uvec4 value = uvec4(0u, 0u, 0u, 1u);
  for (uint i = 0u; i < format.z; i++) {
    uint bit = (start & 3u) * 8u + i * format.y;
    uint spare = format.y == 10u && i == 3u ? 30u : 32u - format.y;
    uint topped = word(words, (start >> 2u) + (bit >> 5u)) >> (bit & 31u) << spare;
    value[i] = format.x == 2u || format.x == 4u ? uint(int(topped) >> spare) : topped >> spare;
  }
  return value;
}
vec4 floats(uvec4 stored, uvec4 format) {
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

function fetcher(location: number, float: boolean): string {
  const field = (index: number): string => `bp_field${location}[${index}]`;
  const stored = `integers(bp_words${location}, ${field(0)}, ${field(1)}, vertex)`;
  const value = float
    ? `floats(${stored}, ${field(1)}) * uintBitsToFloat(${field(2)}) + uintBitsToFloat(${field(3)})`
    : `${field(1)}.z == 0u ? ${field(3)} : ${stored}`;
  return `uniform usampler2D bp_words${location}; uniform uvec4 bp_field${location}[4];
${float ? 'vec4' : 'uvec4'} fetch${location}(int vertex) { return ${value}; }`;
}

export interface VertexFetch {
  readonly library: Shader;
  /** An expression. */
  readonly verticesPerShape: string;
  /** Sets `gl_VertexID` and the attributes to those of a place in the list of shapes. */
  load(place: string): string[];
}

export function vertexFetch(vertex: Shader | undefined, generate: Generate, report: Report): VertexFetch {
  const slots = (vertex ? locateAttributes(vertex, report) : []).flatMap(({ location, vectors }) =>
    vectors.map((vector, index) => ({ ...vector, location: location + index })),
  );
  const fetchers = slots.map(({ location, type }) => fetcher(location, type.scalar === 'float'));
  // It declares the built-in variables that a folded stage needs, whether or not the user's stages name them.
  const main = 'void main() { gl_Position = vec4(gl_PointSize = float(gl_VertexID)); }';
  const library = isolate(generate([decoder, ...fetchers, main].join('\n'), 'vertex'), 'fetch');
  return {
    library,
    verticesPerShape: `${nameIn(library, 'verticesPerShape')}()`,
    load: (place) => [
      `bp_VertexID = ${nameIn(library, 'vertexAt')}(${place});`,
      ...slots.map(
        ({ access, type, location }) =>
          `${access} = ${typeCode(type)}(${nameIn(library, `fetch${location}`)}(bp_VertexID));`,
      ),
    ],
  };
}
