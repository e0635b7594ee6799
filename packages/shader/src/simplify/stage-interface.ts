// To the user's code, its inputs and outputs are plain globals. An entry point fills them from a variable for each
// location, runs `main`, and spreads the results likewise. This is the part of that which every target shares.
import type { Target } from '../contract/types.js';
import type { Linked } from '../link/link.js';
import type { Located } from '../link/locations.js';
import { findSystem } from '../link/system.js';
import type { Resources } from '../lower/resources.js';
import { quote } from '../parse/quote.js';
import { assign, binary, construct, literal, slot, swizzle, use } from '../tree/build.js';
import { numeric, type NumericType } from '../tree/data-types.js';
import type { Expression, Shader, Statement, Variable } from '../tree/tree.js';

/** A location, with the type that it has in every target. */
export interface Port {
  readonly location: number;
  readonly type: NumericType;
  readonly interpolation?: 'flat' | 'centroid';
  /** The user's variable, where the port carries that and nothing else. */
  readonly whole?: Variable;
  /** What to call one that carries a part. */
  readonly name?: string;
}

export interface Input extends Port {
  unpack(port: Expression): Statement[];
}

export interface Output extends Port {
  readonly value: Expression;
}

export interface StageInterface {
  readonly inputs: readonly Input[];
  readonly outputs: readonly Output[];
  /** What runs before and after `main`, with the inputs in place. */
  readonly before: readonly Statement[];
  readonly after: readonly Statement[];
}

const wholeOf = (node: Expression): Variable | undefined => (node.kind === 'variable' ? node.variable : undefined);

const vectorsOf = (located: readonly Located[]): (Port & { access: Expression; rows: number })[] =>
  located.flatMap(({ location, vectors }) =>
    vectors.map(({ access, type: { scalar, rows } }, index) => {
      return { location: location + index, type: numeric(scalar, 4), whole: wholeOf(access), access, rows };
    }),
  );

export function varyingPorts({ varyings }: Linked): Port[] {
  return varyings.map(({ scalar, rows, flat, centroid, parts: [first, second] }, location) => ({
    location,
    type: numeric(scalar, rows),
    interpolation: flat ? 'flat' : centroid ? 'centroid' : undefined,
    whole: second || first.noperspective ? undefined : wholeOf(first.read),
  }));
}

function attributePorts(attribute: Located, target: Target): Input[] {
  const { variable, location } = attribute;
  // A page may ask WebGL2 for a matrix by its name.
  if (target === 'webgl2' && variable.type.kind === 'numeric')
    return [{ location, type: variable.type, whole: variable, unpack: () => [] }];
  return vectorsOf([attribute]).map(({ access, rows, ...port }, index) => ({
    ...port,
    ...(target !== 'biprism' && { type: numeric(port.type.scalar, rows), name: `${variable.name}_${index}` }),
    unpack: (given: Expression) => [assign(access, swizzle(given, 'xyzw'.slice(0, rows)))],
  }));
}

// GLSL ES has no `noperspective`. Multiplying by w here, and dividing by it in the fragment, undoes the correction.
function vertexInterface(shader: Shader, resources: Resources): StageInterface {
  const { linked, target } = resources;
  const glsl = quote(shader.main.at).statements;
  const [position, pointSize] = ['gl_Position', 'gl_PointSize'].map((name) => findSystem(shader, name)!);
  // A stage that fetches its own vertices takes none from the API.
  const inputs = (linked.geometry ? [] : linked.attributes).flatMap((attribute) => attributePorts(attribute, target));
  const outputs = varyingPorts(linked).map((port) => {
    const parts = linked.varyings[port.location].parts.map(({ written, noperspective }) =>
      noperspective ? binary('*', written, swizzle(use(position), 'w')) : written,
    );
    const value = parts.length > 1 ? construct(port.type, ...parts) : parts[0];
    return { ...port, whole: wholeOf(value), value };
  });
  if (target !== 'biprism')
    return { inputs, outputs, before: target === 'webgl2' ? glsl`${pointSize} = 1.0;` : [], after: [] };
  // Neither API takes a depth range with near > far. OpenGL clips a point by its centre, and no position with a
  // negative w is visible.
  const after = glsl`
    if (${resources.header('depthNear')} > ${resources.header('depthFar')}) ${position}.z = -${position}.z;
    if (${resources.header('points')} != 0 && max(abs(${position}.x), abs(${position}.y)) > ${position}.w) {
      ${position} = vec4(2.0, 2.0, 2.0, -1.0);
    }`;
  return { inputs, outputs, before: glsl`${pointSize} = 1.0;`, after };
}

function fragmentInterface(shader: Shader, resources: Resources): StageInterface {
  const { linked } = resources;
  const { at } = shader.main;
  const glsl = quote(at).statements;
  const coordinate = findSystem(shader, 'gl_FragCoord')!;
  const inputs = varyingPorts(linked).map((port) => ({
    ...port,
    unpack: (given: Expression) =>
      linked.varyings[port.location].parts.map(({ read, letters, noperspective }) => {
        const part = swizzle(given, letters);
        return assign(read, noperspective ? binary('*', part, swizzle(use(coordinate), 'w')) : part);
      }),
  }));
  const outputs = vectorsOf(linked.outputs).map(({ access, rows, ...port }) => {
    const rest = [0, 0, 1].slice(rows - 1).map((value) => literal(at, port.type.scalar, value));
    return rows === 4
      ? { ...port, value: access }
      : { ...port, whole: undefined, value: construct(port.type, access, ...rest) };
  });
  const before: Statement[] = [];
  // The APIs would clamp a written depth to the range, so such a program draws with 0 to 1 and applies its own.
  if (linked.writesDepth && resources.target !== 'biprism')
    before.push(...glsl`${findSystem(shader, 'gl_FragDepth')!} = ${coordinate}.z;`);
  else if (linked.writesDepth) {
    const range = [resources.header('depthNear'), resources.header('depthFar')];
    before.push(
      ...glsl`
      ${coordinate}.z = mix(min(${range}), max(${range}), ${coordinate}.z);
      ${findSystem(shader, 'gl_FragDepth')!} = ${coordinate}.z;`,
    );
  }
  if (coordinate.qualifiers.layout.has('pixel_center_integer'))
    before.push(...glsl`${coordinate} -= vec4(0.5, 0.5, 0.0, 0.0);`);
  return { inputs, outputs, before, after: [] };
}

/** @param used The globals that the stage's code names. */
export function stageInterface(shader: Shader, resources: Resources, used: ReadonlySet<Variable>): StageInterface {
  const own = (shader.stage === 'vertex' ? vertexInterface : fragmentInterface)(shader, resources);
  const [near, far] = [resources.header('depthNear'), resources.header('depthFar')];
  const fromHeader: Readonly<Record<string, (variable: Variable) => Expression>> = {
    gl_DepthRange: ({ type }) => construct(type, near, far, binary('-', far, near)),
    gl_BaseVertex: () => resources.header(resources.target === 'biprism' ? 'givenBaseVertex' : 'baseVertex'),
    // A variant that draws many objects at once makes this 0, as it does `gl_InstanceID`.
    gl_BaseInstance: () => slot('instance', resources.header('firstInstance')),
  };
  const filled = [...used]
    .filter(({ name, system }) => system && name in fromHeader)
    .map((variable) => assign(use(variable), fromHeader[variable.name](variable)));
  return { ...own, before: [...own.before, ...filled] };
}
