// Redeclaring `gl_PerVertex` picks the built-in members that a file uses, and may size or qualify them.
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { baseType, sameType, voidType, type Member } from '../tree/data-types.js';
import type { Variable } from '../tree/tree.js';
import { isVarying } from './checks.js';
import { builtinVaryingLength, builtinVaryings, typeFrom } from './legacy-variables.js';
import type { Parser } from './parser-state.js';
import { sizeGeometryInput } from './stage-layout.js';
import { parseMembers, parseSizes } from './type.js';

const memberTypes = { gl_Position: 'vec4', gl_PointSize: 'float', gl_CullDistance: 'float[0]' };

function typeOfMember(name: string): string | undefined {
  const all: Readonly<Record<string, string>> = { ...memberTypes, ...builtinVaryings };
  return Object.hasOwn(all, name) ? all[name] : undefined;
}

export function parsePerVertex(parser: Parser, at: Token, storage: Variable['storage']): void {
  if (parser.stage === 'fragment' || !isVarying(parser, storage))
    fail('glsl/qualifier', `the ${parser.stage} stage has no such 'gl_PerVertex'`, at);
  const members = parseMembers(parser, true);
  for (const member of members) checkMember(parser, member);
  if (parser.perVertex[storage]) fail('glsl/redeclared', "'gl_PerVertex' is already redeclared", at);
  const used = [...parser.namedBuiltins].find((name) => (storage === 'in' ? name === 'gl_in' : typeOfMember(name)));
  if (used) fail('glsl/redeclared', `'gl_PerVertex' must be redeclared before '${used}' is named`, at);

  if (storage === 'in') {
    const instance = parser.expect('gl_in');
    const type = parseSizes(parser, voidType);
    parser.perVertex.in = members;
    const variable = parser.lookUpBuiltin(instance)!;
    sizeGeometryInput(parser, { ...variable, type });
    if (variable.type.kind === 'array' && type.kind === 'array') variable.type.length ||= type.length;
  } else {
    for (const member of members) applyToOutput(parser, member);
    parser.perVertex.out = members;
  }
  parser.expect(';');
}

function checkMember(parser: Parser, { name, type, at }: Member): void {
  const own = typeOfMember(name) ?? fail('glsl/undeclared', `'gl_PerVertex' has no member '${name}'`, at);
  const wanted = typeFrom(parser, own, at as Token);
  if (type.kind !== wanted.kind || !sameType(baseType(type), baseType(wanted)))
    fail('glsl/type', `'${name}' is ${own.replace('0', '')}`, at);
  if (type.kind === 'array' && type.length > builtinVaryingLength)
    fail('glsl/array', `'${name}' has at most ${builtinVaryingLength} elements`, at);
}

function applyToOutput(parser: Parser, { name, type, qualifiers, at }: Member): void {
  // Merely listing a member asks for nothing.
  const length = type.kind === 'array' ? type.length : 0;
  if (name === 'gl_CullDistance' || (length === 0 && qualifiers.words.size === 0)) return;
  const variable = parser.lookUpBuiltin(at as Token)!;
  variable.qualifiers = qualifiers;
  if (variable.type.kind === 'array') variable.type.length ||= length;
}

/** A built-in output that the redeclared block leaves out is gone. */
export function requireInPerVertex(parser: Parser, name: string, at: Token): void {
  const members = parser.perVertex.out;
  if (members && typeOfMember(name) && !members.some((member) => member.name === name))
    fail('glsl/undeclared', `'${name}' is not among the members of the redeclared 'gl_PerVertex'`, at);
}
