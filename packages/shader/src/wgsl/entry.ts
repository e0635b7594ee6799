// The entry points and their structs, as docs/program-format.md and docs/standalone.md have them.
import type { Linked } from '../link/link.js';
import { findSystem } from '../link/system.js';
import { quote } from '../parse/quote.js';
import type { Prepared } from '../simplify/prepare.js';
import type { Port } from '../simplify/stage-interface.js';
import type { Span } from '../source/source-text.js';
import {
  assignment,
  binary,
  call,
  construct,
  converted,
  definition,
  field,
  jump,
  literal,
  memberOf,
  run,
  slot,
  slotStatement,
  use,
  variableOf,
} from '../tree/build.js';
import { numeric, type Member, type StructType, type Type } from '../tree/data-types.js';
import { workgroupSizeOf, type Expression, type Statement, type StatementOf, type Variable } from '../tree/tree.js';
import { Effects } from '../analyze/effects.js';
import { passAsParameter } from './barriers.js';

export interface Entries {
  readonly body: readonly Statement[];
  readonly entries: readonly StatementOf<'function'>[];
}

const [int, uint, vec2, vec4] = [numeric('int'), numeric('uint'), numeric('float', 2), numeric('float', 4)];
const interpolations = { flat: ' @interpolate(flat)', centroid: ' @interpolate(perspective, centroid)' };
const locationOf = ({ location, interpolation }: Port): string =>
  `@location(${location})${interpolation ? interpolations[interpolation] : ''}`;

const parameter = (at: Span, spelling: string, type: Type, attributes?: string): Variable =>
  variableOf(at, spelling, type, { storage: 'parameter', spelling, attributes });
const builtin = (at: Span, name: string, type: Type): Variable =>
  parameter(at, `bp_${name}`, type, `@builtin(${name})`);
const member = (at: Span, port: Port): Member =>
  memberOf(at, port.whole?.name ?? port.name ?? `value${port.location}`, port.type, { attributes: locationOf(port) });
const struct = (at: Span, spelling: string, members: readonly Member[], slotName?: string): StructType => {
  return { kind: 'struct', name: spelling, spelling, at, members, block: false, slot: slotName };
};

/** Fills a built-in input, if the stage reads it. */
function fill({ shader, used }: Prepared, name: string, value: Expression): Statement[] {
  const variable = findSystem(shader, name);
  return variable && used.has(variable) ? [assignment(variable, value)] : [];
}

const positionMember = (at: Span, { invariant }: Linked): Member =>
  memberOf(at, 'position', vec4, { attributes: `@builtin(position)${invariant ? ' @invariant' : ''}` });

/** It takes the attributes as they are declared, and draws upright. */
function standaloneVertexEntries(stage: Prepared): Entries {
  const { shader, resources, used, io } = stage;
  const { at } = shader.main;
  const position = findSystem(shader, 'gl_Position')!;
  const input = {
    ...struct(
      at,
      'VertexInput',
      io.inputs.map((port) => member(at, port)),
    ),
    spelling: undefined,
  };
  const members = [positionMember(at, resources.linked), ...io.outputs.map((port) => member(at, port))];
  const output = { ...struct(at, 'VertexOutput', members), spelling: undefined };
  const given = parameter(at, 'in', input);
  const parameters = io.inputs.length > 0 ? [given] : [];
  const first = io.inputs.flatMap((port, index) => port.unpack(field(use(given), input.members[index])));
  for (const [name, own] of Object.entries({ gl_VertexID: 'vertex_index', gl_InstanceID: 'instance_index' })) {
    if (!used.has(findSystem(shader, name)!)) continue;
    parameters.push(builtin(at, own, uint));
    const index = converted(use(parameters.at(-1)!), int);
    const base = resources.header('firstInstance');
    first.push(
      ...fill(stage, name, name === 'gl_VertexID' || base.kind === 'literal' ? index : binary('-', index, base)),
    );
  }
  const clip = quote(at).expression`vec4(${position}.xy, (${position}.z + ${position}.w) * 0.5, ${position}.w)`;
  const result = jump(at, 'return', construct(output, clip, ...io.outputs.map(({ value }) => value)));
  const more = { spelling: 'vertexMain', attributes: '@vertex', returns: output, parameters };
  const main = definition(at, '', [...first, ...io.before, stage.run, result], more);
  return { body: [...stage.body, main], entries: [main] };
}

function vertexEntries(stage: Prepared): Entries {
  if (stage.resources.target === 'webgpu') return standaloneVertexEntries(stage);
  const { shader, resources, io } = stage;
  const { linked } = resources;
  const { at } = shader.main;
  const glsl = quote(at);
  const [position, pointSize] = ['gl_Position', 'gl_PointSize'].map((name) => findSystem(shader, name)!);
  const [vertex, instance, corner] = [
    parameter(at, 'bp_vertexId', int),
    parameter(at, 'bp_instanceId', int),
    parameter(at, 'bp_corner', vec2),
  ];
  const attributes = io.inputs.map(({ location, type }) => parameter(at, `bp_a${location}`, type));

  const members = [positionMember(at, linked), ...io.outputs.map((port) => member(at, port))];
  // It draws upside down, so that a target's memory has OpenGL's order of rows.
  const values = [
    glsl.expression`vec4(${position}.x, ${slot('engine y', glsl.expression`-${position}.y`)}, (${position}.z + ${position}.w) * 0.5, ${position}.w)`,
    ...io.outputs.map(({ value }) => value),
  ];
  if (linked.readsPointCoord) {
    members.push(memberOf(at, 'pointCoord', vec2, { attributes: `@location(${io.outputs.length})` }));
    values.push(glsl.expression`vec2(0.5, -0.5) * ${corner} + 0.5`);
  }
  const output = struct(at, 'bp_Output', members, 'varyings');
  const isSized = linked.writesPointSize || linked.readsPointCoord;
  const toCorner = glsl.statements`
    if (${corner}.x != 0.0) ${position} += vec4(${corner} * max(${pointSize}, 1.0) / ${resources.header('viewport')} * ${position}.w, 0.0, 0.0);`;
  const statements = [
    slotStatement(at, 'start'),
    ...fill(stage, 'gl_VertexID', use(vertex)),
    ...fill(stage, 'gl_InstanceID', slot('instance', binary('-', use(instance), resources.header('firstInstance')))),
    ...io.inputs.flatMap((input, index) => input.unpack(use(attributes[index]))),
    ...io.before,
    stage.run,
    ...io.after,
    ...(isSized ? toCorner : []),
    jump(at, 'return', { ...construct(output, ...values), slot: 'results' }),
  ];
  const parameters = [vertex, instance, corner, ...attributes];
  const plain = definition(at, '', statements, {
    spelling: 'bp_vertex',
    returns: output,
    parameters,
    slot: 'parameters',
  });

  const numbers = [builtin(at, 'vertex_index', uint), builtin(at, 'instance_index', uint)];
  const inputs = attributes.map((one, index) => ({ ...one, attributes: locationOf(io.inputs[index]) }));
  const given = [
    ...numbers.map((one) => converted(use(one), int)),
    construct(vec2, literal(at, 'float', 0)),
    ...inputs.map(use),
  ];
  const forward = jump(at, 'return', { ...call(at, plain.signature, given), slot: 'arguments' });
  const more = {
    spelling: 'main',
    attributes: '@vertex',
    returns: output,
    parameters: [...numbers, ...inputs],
    slot: 'inputs',
  };
  const main = definition(at, '', [forward], more);
  return { body: [...stage.body, plain, main], entries: [main] };
}

function fragmentEntries(stage: Prepared): Entries {
  const { shader, resources, used, io } = stage;
  const { linked } = resources;
  const { at } = shader.main;
  const isStandalone = resources.target === 'webgpu';
  // A variant may need the position though the stage does not.
  const parameters = [builtin(at, 'position', vec4)];
  const first: Statement[] = [];
  const take = (given: Variable): Expression => (parameters.push(given), use(given));
  const coordinate = findSystem(shader, 'gl_FragCoord')!;
  const readsW = linked.varyings.some(({ parts }) => parts.some(({ noperspective }) => noperspective));
  if (used.has(coordinate) || linked.writesDepth || readsW)
    first.push(assignment(coordinate, slot('engine position', use(parameters[0]))));
  const height = resources.header('targetHeight');
  if (height.kind !== 'literal') first.push(...quote(at).statements`${coordinate}.y = ${height} - ${coordinate}.y;`);
  if (used.has(findSystem(shader, 'gl_FrontFacing')!))
    first.push(...fill(stage, 'gl_FrontFacing', take(builtin(at, 'front_facing', numeric('bool')))));
  for (const input of io.inputs)
    first.push(...input.unpack(take(parameter(at, `bp_v${input.location}`, input.type, locationOf(input)))));
  if (linked.readsPointCoord)
    first.push(
      ...fill(stage, 'gl_PointCoord', take(parameter(at, 'bp_pointCoord', vec2, `@location(${io.inputs.length})`))),
    );

  function entry(spelling: string, result: string, depth: boolean): StatementOf<'function'> {
    const members = io.outputs.map((port) => member(at, port));
    const values = io.outputs.map(({ value, location }) => (location === 0 ? slot('engine color', value) : value));
    if (depth) {
      members.push(memberOf(at, 'depth', numeric('float'), { attributes: '@builtin(frag_depth)' }));
      values.push(use(findSystem(shader, 'gl_FragDepth')!));
    }
    const named = isStandalone ? { spelling: undefined } : {};
    const returns = members.length > 0 ? { ...struct(at, result, members), ...named } : undefined;
    const last = returns ? [jump(at, 'return', construct(returns, ...values))] : [];
    const statements = [
      slotStatement(at, 'start'),
      ...first,
      ...io.before,
      stage.run,
      slotStatement(at, 'end'),
      ...last,
    ];
    return definition(at, '', statements, {
      spelling,
      attributes: '@fragment',
      parameters,
      slot: 'inputs',
      ...(returns && { returns }),
    });
  }
  const entries = isStandalone
    ? [entry('fragmentMain', 'FragmentOutput', linked.writesDepth)]
    : [
        entry('main', 'bp_Output', linked.writesDepth),
        ...(linked.writesDepth ? [entry('bp_withoutDepth', 'bp_Colors', false)] : []),
      ];
  return { body: [...stage.body, ...entries], entries };
}

const kernelInputs: Readonly<Record<string, string>> = {
  gl_GlobalInvocationID: 'global_invocation_id',
  gl_LocalInvocationID: 'local_invocation_id',
  gl_LocalInvocationIndex: 'local_invocation_index',
  gl_WorkGroupID: 'workgroup_id',
  gl_NumWorkGroups: 'num_workgroups',
};

function kernelEntries({ shader, resources, used, body }: Prepared): Entries {
  const { at } = shader.main;
  const inputs = [...used].filter(({ system }) => system);
  const parameters = inputs.map(({ name, type }) => builtin(at, kernelInputs[name], type));
  const { waits } = new Effects(body).ofCall(shader.main);
  const isPassed = ({ name }: Variable): boolean => waits && name.includes('Group');
  const copies = inputs.flatMap((input, index) => (isPassed(input) ? [] : assignment(input, use(parameters[index]))));
  const attributes = `@compute @workgroup_size(${workgroupSizeOf(shader.layout)!.join(', ')})`;
  const main = definition(at, '', [...copies, run(call(at, shader.main))], {
    spelling: resources.target === 'webgpu' ? 'computeMain' : 'main',
    attributes,
    parameters,
  });
  const whole = inputs.reduce<Statement[]>(
    (all, input, index) => (isPassed(input) ? passAsParameter(all, input, main.signature, parameters[index]) : all),
    [...body, main],
  );
  return { body: whole, entries: [main] };
}

export const entriesOf = (stage: Prepared): Entries =>
  (stage.shader.stage === 'vertex'
    ? vertexEntries
    : stage.shader.stage === 'fragment'
      ? fragmentEntries
      : kernelEntries)(stage);
