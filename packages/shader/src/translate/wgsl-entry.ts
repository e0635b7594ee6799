import type { Linked } from '../link/link.js';
import { stagePorts, type Port } from '../lower/stage-interface.js';
import { usesGlobal } from './glsl-entry.js';

const scalars = { float: 'f32', int: 'i32', uint: 'u32', bool: 'bool' };
const interpolations = { '': '', flat: '@interpolate(flat) ', centroid: '@interpolate(perspective, centroid) ' };

const typeOf = ({ type: { scalar, rows } }: Port): string =>
  rows > 1 ? `vec${rows}<${scalars[scalar]}>` : scalars[scalar];
const outer = ({ name }: Port): string => name.replace(/^bp_|_data$/g, '');
const declare = (port: Port): string =>
  `@location(${port.location}) ${interpolations[port.interpolation]}${outer(port)}: ${typeOf(port)}`;
const pointCoord = ({ varyings, readsPointCoord }: Linked): string[] =>
  readsPointCoord ? [`@location(${varyings.length}) pointCoord: vec2<f32>`] : [];

function braces(head: string, lines: readonly string[]): string {
  return `${head} {\n${lines.map((line) => `    ${line}\n`).join('')}}\n`;
}

const struct = (name: string, members: readonly string[]): string =>
  braces(
    `struct ${name}`,
    members.map((member) => `${member},`),
  );

export function vertexEntryPoints(body: string, linked: Linked): string {
  const { inputs, outputs } = stagePorts({ stage: 'vertex' }, linked);
  const position = `@builtin(position) ${linked.invariant ? '@invariant ' : ''}position: vec4<f32>`;
  const parameters = [
    'vertexId: i32',
    'instanceId: i32',
    'corner: vec2<f32>',
    ...inputs.map((port) => `${outer(port)}: ${typeOf(port)}`),
  ];
  const results = [
    'position',
    ...outputs.map(({ name }) => name),
    ...pointCoord(linked).map(() => 'vec2(0.5, -0.5) * corner + 0.5'),
  ];
  const builtins = ['@builtin(vertex_index) vertexId: u32', '@builtin(instance_index) instanceId: u32'];
  return [
    struct('bp_Output', [position, ...outputs.map(declare), ...pointCoord(linked)]),
    braces(`fn bp_vertex(${parameters.join(', ')}) -> bp_Output`, [
      ...(usesGlobal(body, 'bp_VertexID') ? ['bp_VertexID = vertexId;'] : []),
      ...(usesGlobal(body, 'bp_InstanceID') ? ['bp_InstanceID = instanceId - bp_uniforms.firstInstance;'] : []),
      ...inputs.map((port) => `${port.name} = ${outer(port)};`),
      'bp_run();',
      'var position = bp_Position;',
      'if (corner.x != 0.0) {',
      '    position += vec4(corner * max(bp_PointSize, 1.0) / bp_uniforms.viewport * position.w, 0.0, 0.0);',
      '}',
      'position = vec4(position.x, -position.y, (position.z + position.w) * 0.5, position.w);',
      `return bp_Output(${results.join(', ')});`,
    ]),
    braces(`@vertex\nfn main(${[...builtins, ...inputs.map(declare)].join(', ')}) -> bp_Output`, [
      `return bp_vertex(${['i32(vertexId)', 'i32(instanceId)', 'vec2<f32>()', ...inputs.map(outer)].join(', ')});`,
    ]),
  ].join('\n');
}

export function fragmentEntryPoints(body: string, linked: Linked): string {
  const { inputs, outputs } = stagePorts({ stage: 'fragment' }, linked);
  const parameters = [...inputs.map(declare), ...pointCoord(linked)];
  const copies = inputs.map((port) => `${port.name} = ${outer(port)};`);
  if (linked.readsPointCoord) copies.push('bp_PointCoord = pointCoord;');
  for (const [name, builtin, type] of [
    ['bp_FragCoord', 'position', 'vec4<f32>'],
    ['bp_FrontFacing', 'front_facing', 'bool'],
  ]) {
    if (!usesGlobal(body, name)) continue;
    parameters.push(`@builtin(${builtin}) ${builtin}: ${type}`);
    copies.push(`${name} = ${builtin};`);
  }

  function entryPoint(name: string, result: string, depth: boolean): string[] {
    const head = `@fragment\nfn ${name}(${parameters.join(', ')})`;
    const members = [...outputs.map(declare), ...(depth ? ['@builtin(frag_depth) depth: f32'] : [])];
    if (members.length === 0) return [braces(head, [...copies, 'bp_run();'])];
    const values = [...outputs.map((port) => port.name), ...(depth ? ['bp_FragDepth'] : [])];
    return [
      struct(result, members),
      braces(`${head} -> ${result}`, [...copies, 'bp_run();', `return ${result}(${values.join(', ')});`]),
    ];
  }
  const withoutDepth = linked.writesDepth ? entryPoint('bp_withoutDepth', 'bp_Colors', false) : [];
  return [...entryPoint('main', 'bp_Output', linked.writesDepth), ...withoutDepth].join('\n');
}
