// The user's inputs and outputs are plain globals by now. A new `main` fills them from one global for each location,
// runs the user's, and spreads the results likewise. Each target's entry point connects those to its own interface.
import { attributeName, outputName, varyingName, type Linked } from '../link/link.js';
import type { Located } from '../link/locations.js';
import type { VaryingPart, VaryingSlot } from '../link/varyings.js';
import { codeStatement } from '../tree/build.js';
import { systemName } from '../parse/builtin-variables.js';
import { numeric, typeCode, type NumericType } from '../tree/data-types.js';
import type { Shader, Statement } from '../tree/tree.js';

/** A location, with the type that it has in both targets. */
export interface Port {
  readonly name: string;
  readonly location: number;
  readonly type: NumericType;
  readonly interpolation: '' | 'flat' | 'centroid';
}

function portsOf(
  located: readonly Located[],
  nameOf: (location: number) => string,
): (Port & { access: string; own: NumericType })[] {
  return located.flatMap(({ location, vectors }) =>
    vectors.map(({ access, type }, index) => {
      const port: Port = {
        name: nameOf(location + index),
        location: location + index,
        type: numeric(type.scalar, 4),
        interpolation: '',
      };
      return { ...port, access, own: type };
    }),
  );
}

/** A stage that fetches its own vertices takes none from the API. */
const attributePorts = (linked: Linked): ReturnType<typeof portsOf> =>
  portsOf(linked.geometry ? [] : linked.attributes, attributeName);

export function stagePorts({ stage }: Pick<Shader, 'stage'>, linked: Linked): { inputs: Port[]; outputs: Port[] } {
  const varyings = linked.varyings.map(({ scalar, rows, flat, centroid }, location): Port => {
    return {
      name: varyingName(location),
      location,
      type: numeric(scalar, rows),
      interpolation: flat ? 'flat' : centroid ? 'centroid' : '',
    };
  });
  return stage === 'vertex'
    ? { inputs: attributePorts(linked), outputs: varyings }
    : { inputs: varyings, outputs: portsOf(linked.outputs, outputName) };
}

const systemTypes = {
  vertex: { gl_Position: 'vec4', gl_PointSize: 'float', gl_VertexID: 'int' },
  fragment: { gl_FragCoord: 'vec4' },
};

export function lowerStageInterface(shader: Shader, linked: Linked, initializers: readonly string[]): Statement {
  const { stage, main } = shader;
  if (stage !== 'vertex' && stage !== 'fragment') {
    return codeStatement(main.at, ['void main() {', ...initializers, `${main.glsl}();`, '}'].join('\n'));
  }
  const { inputs, outputs } = stagePorts(shader, linked);
  const declared = new Set(shader.globals.map(({ name }) => name));
  const globals = [
    ...[...inputs, ...outputs].map(({ name, type }) => `${typeCode(type)} ${name};`),
    ...Object.entries(systemTypes[stage]).flatMap(([name, type]) =>
      declared.has(name) ? [] : `${type} ${systemName(name)};`,
    ),
  ];
  const [before, after] = shader.stage === 'vertex' ? vertexCode(linked) : fragmentCode(shader, linked);
  if (declared.has('gl_DepthRange')) {
    before.push(
      'bp_DepthRange.near = bp_uniforms.depthNear;',
      'bp_DepthRange.far = bp_uniforms.depthFar;',
      'bp_DepthRange.diff = bp_uniforms.depthFar - bp_uniforms.depthNear;',
    );
  }
  const lines = [...globals, 'void main() {', ...before, ...initializers, `${shader.main.glsl}();`, ...after, '}'];
  return codeStatement(shader.main.at, lines.join('\n'));
}

function eachPart({ varyings }: Linked, write: (place: string, part: VaryingPart) => string): string[] {
  const place = (slot: VaryingSlot, location: number, part: VaryingPart): string =>
    varyingName(location) + (slot.parts.length > 1 ? `.${part.letters}` : '');
  return varyings.flatMap((slot, location) => slot.parts.map((part) => write(place(slot, location, part), part)));
}

// GLSL ES has no `noperspective`. Multiplying by w here, and dividing by it in the fragment, undoes the correction.
function vertexCode(linked: Linked): [string[], string[]] {
  const before = attributePorts(linked).map(({ name, access, own }) => `${access} = ${typeCode(own)}(${name});`);
  const after = [
    ...eachPart(linked, (place, part) => `${place} = ${part.written}${part.noperspective ? ' * bp_Position.w' : ''};`),
    // Neither API takes a depth range with near > far.
    'if (bp_uniforms.depthNear > bp_uniforms.depthFar) bp_Position.z = -bp_Position.z;',
    // OpenGL clips a point by its centre. No position with a negative w is visible.
    'if (bp_uniforms.points != 0 && max(abs(bp_Position.x), abs(bp_Position.y)) > bp_Position.w) bp_Position = vec4(2.0, 2.0, 2.0, -1.0);',
  ];
  return [['bp_PointSize = 1.0;', ...before], after];
}

function fragmentCode(shader: Shader, linked: Linked): [string[], string[]] {
  const before = eachPart(
    linked,
    (place, part) => `${part.read} = ${place}${part.noperspective ? ' * bp_FragCoord.w' : ''};`,
  );
  // The APIs would clamp a written depth to the range, so such a program draws with 0 to 1 and applies its own.
  if (linked.writesDepth) {
    const range = 'bp_uniforms.depthNear, bp_uniforms.depthFar';
    before.push(`bp_FragDepth = bp_FragCoord.z = mix(min(${range}), max(${range}), bp_FragCoord.z);`);
  }
  if (shader.globals.some(({ qualifiers }) => qualifiers.layout.has('pixel_center_integer')))
    before.push('bp_FragCoord.xy -= 0.5;');
  const after = portsOf(linked.outputs, outputName).map(
    ({ name, type, access, own }) =>
      `${name} = ${typeCode(type)}(${[access, 0, 0, 1].toSpliced(1, own.rows - 1).join(', ')});`,
  );
  return [before, after];
}
