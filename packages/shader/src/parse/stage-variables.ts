// The built-in variables of the geometry and compute stages.
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { numeric, type StructType } from '../tree/data-types.js';
import { noQualifiers, workgroupSizeOf, type Variable } from '../tree/tree.js';
import { builtinVaryings, typeFrom } from './legacy-variables.js';
import type { Parser } from './parser-state.js';
import { sizeGeometryInput } from './stage-layout.js';

export function stageVariable(parser: Parser, name: string, at: Token): Variable | undefined {
  // These stand apart from the vertex stage's own, which they will share a shader with.
  const common = { kind: 'variable', name, at, qualifiers: noQualifiers } as const;
  const int = numeric('int');
  const perVertex = { gl_Position: numeric('float', 4), gl_PointSize: numeric('float') };
  if (parser.stage === 'geometry') {
    if (name === 'gl_Position' || name === 'gl_PointSize')
      return { ...common, type: perVertex[name], storage: 'out', system: true };
    if (name === 'gl_PrimitiveID') return { ...common, type: int, storage: 'out' };
    if (name === 'gl_PrimitiveIDIn' || name === 'gl_InvocationID')
      return { ...common, type: int, storage: 'in', system: true };
    if (name !== 'gl_in') return undefined;
    // Only the members that the file names take up room.
    const named = new Set(parser.file.tokens.map(({ text }) => text));
    const stated = parser.perVertex.in?.map(({ name: member, type }) => [member, type] as const);
    const others = Object.entries(builtinVaryings)
      .filter(([member]) => named.has(member))
      .map(([member, type]) => [member, typeFrom(parser, type, at)] as const);
    const members = (stated ?? [...Object.entries(perVertex), ...others]).map(([member, type]) => ({
      name: member,
      at,
      type,
      qualifiers: noQualifiers,
    }));
    const element: StructType = {
      kind: 'struct',
      name: 'gl_PerVertex',
      at,
      members,
      block: true,
    };
    const variable: Variable = { ...common, type: { kind: 'array', element, length: 0 }, storage: 'in', system: true };
    sizeGeometryInput(parser, variable);
    return variable;
  }
  if (parser.stage !== 'compute') return undefined;
  if (name === 'gl_WorkGroupSize') {
    const value =
      workgroupSizeOf(parser.layout) ??
      fail('glsl/undeclared', `'${name}' needs a 'layout(local_size_x = …) in;' above it`, at);
    return { ...common, type: numeric('uint', 3), storage: 'const', value };
  }
  if (!/^gl_((Global|Local)InvocationID|LocalInvocationIndex|WorkGroupID|NumWorkGroups)$/.test(name)) return undefined;
  return {
    ...common,
    type: numeric('uint', name.endsWith('Index') ? 1 : 3),
    storage: 'in',
    system: true,
  };
}
