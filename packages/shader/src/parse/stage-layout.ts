// `layout(…) in;` and `layout(…) out;`, which describe a geometry or compute stage as a whole.
import { limits } from '../contract/limits.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { typeName } from '../tree/data-types.js';
import { workgroupSizeOf, type Qualifiers, type StageLayout, type Variable } from '../tree/tree.js';
import { allowQualifiers } from './checks.js';
import type { Parser } from './parser-state.js';
import { specialization } from './vulkan.js';

export const inputVertices = { points: 1, lines: 2, lines_adjacency: 4, triangles: 3, triangles_adjacency: 6 };
export const outputVertices = { points: 1, line_strip: 2, triangle_strip: 3 };

const ranges = {
  max_vertices: [0, limits.emittedVertices],
  invocations: [1, limits.geometryInvocations],
  local_size_x: [1, limits.workgroupSize],
  local_size_y: [1, limits.workgroupSize],
  local_size_z: [1, limits.workgroupDepth],
};

const numericLayouts: Readonly<Record<string, readonly string[]>> = {
  'geometry in': ['invocations'],
  'geometry out': ['max_vertices'],
  'compute in': ['local_size_x', 'local_size_y', 'local_size_z'],
};

export function parseStageLayout(parser: Parser, qualifiers: Qualifiers, direction: 'in' | 'out'): void {
  const { stage, layout } = parser;
  const shapes = stage === 'geometry' ? Object.keys(direction === 'in' ? inputVertices : outputVertices) : [];
  const numbers = numericLayouts[`${stage} ${direction}`] ?? [];
  const stated = new Map(qualifiers.layout);
  if (stage === 'fragment' && direction === 'in') {
    parser.earlyTests ??= stated.get('early_fragment_tests')?.at;
    stated.delete('early_fragment_tests');
  }
  for (const name of stage === 'compute' ? numbers : []) {
    const id = stated.get(`${name}_id`);
    if (id && stated.delete(`${name}_id`))
      stated.set(name, { ...id, value: specialization(parser, id) ?? stated.get(name)?.value ?? 1 });
  }
  allowQualifiers(
    { ...qualifiers, layout: stated },
    `the ${direction}puts of a ${stage} stage`,
    [direction],
    [...shapes, ...numbers],
  );
  for (const [name, { at, value }] of stated) {
    const isShape = shapes.includes(name);
    if (isShape === (value !== undefined))
      fail('glsl/qualifier', `'${name}' ${isShape ? 'takes no' : 'needs a'} value`, at);
    const [least, most] = ranges[name as keyof typeof ranges] ?? [];
    if (value !== undefined && (value < least || value > most)) {
      fail('limit/interface', `'${name}' is ${value}, but must be from ${least} to ${most}`, at);
    }
    const key = (isShape ? `${direction}put` : name) as keyof StageLayout;
    const earlier = layout[key];
    if (earlier !== undefined && earlier !== (value ?? name)) {
      fail('glsl/qualifier', `'${name}' disagrees with an earlier layout, which gave ${earlier}`, at);
    }
    Object.assign(layout, { [key]: value ?? name });
  }
  for (const variable of [...parser.builtins.values(), ...parser.variables]) sizeGeometryInput(parser, variable);
}

/** A file that is checked alone may leave the layout to another. It is then checked with a stand-in. */
export function completeStageLayout(parser: Parser, at: Span): void {
  const { stage, layout } = parser;
  if (stage === 'compute' && !workgroupSizeOf(layout)) {
    parser.incomplete('stage/incomplete', 'the compute stage has no work group size', at, [
      "add 'layout(local_size_x = 64) in;'",
    ]);
    layout.local_size_x = 1;
  }
  if (stage !== 'geometry') return;
  if (!layout.input) {
    parser.incomplete('stage/incomplete', 'the geometry stage names no input', at, [
      "add 'layout(triangles) in;', say",
    ]);
    const inputs = [...parser.builtins.values(), ...parser.variables].filter(({ storage }) => storage === 'in');
    const stated = Math.max(0, ...inputs.map(({ type }) => (type.kind === 'array' ? type.length : 0)));
    const shapes = Object.keys(inputVertices) as (keyof typeof inputVertices)[];
    layout.input = shapes.find((shape) => inputVertices[shape] === stated) ?? 'triangles_adjacency';
    for (const variable of inputs) sizeGeometryInput(parser, variable);
  }
  if (!layout.output || layout.max_vertices === undefined) {
    parser.incomplete('stage/incomplete', 'the geometry stage needs an output primitive and max_vertices', at, [
      "add 'layout(triangle_strip, max_vertices = 3) out;', say",
    ]);
    layout.output ??= 'points';
    layout.max_vertices ??= 1;
  }
}

/** A geometry stage's input has an element for each vertex of the input primitive. */
export function sizeGeometryInput(parser: Parser, variable: Variable): void {
  const { name, at, type, storage, system, largestIndex = -1 } = variable;
  if (parser.stage !== 'geometry' || storage !== 'in' || (system && name !== 'gl_in')) return;
  if (type.kind !== 'array') {
    fail(
      'glsl/array',
      `the geometry input '${name || typeName(type)}' must be an array, with an element for each vertex`,
      at,
    );
  }
  const { input } = parser.layout;
  const other = parser.variables.find(
    (one) => one.storage === 'in' && one.type.kind === 'array' && one.type.length > 0,
  );
  const count = input ? inputVertices[input] : other?.type.kind === 'array' ? other.type.length : type.length;
  if ((type.length > 0 && type.length !== count) || (input && largestIndex >= count)) {
    fail('glsl/array', `'${name}' must have ${count} element${count > 1 ? 's' : ''}, one for each input vertex`, at);
  }
  if (input) type.length = count;
}
