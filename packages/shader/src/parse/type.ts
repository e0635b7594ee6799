import { evaluateInteger } from '../evaluate/evaluate.js';
import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import type { Token } from '../tokens/lexer.js';
import { builtinType, separateType, type Member, type StructType, type Type } from '../tree/data-types.js';
import { noQualifiers, type Qualifiers } from '../tree/tree.js';
import { allowQualifiers, checkValueType, interpolations, precisions, requireSize } from './checks.js';
import { parseAssignment } from './expression.js';
import { builtinStruct } from './legacy-variables.js';
import { rowOf } from './nested-arrays.js';
import type { Parser } from './parser-state.js';
import { earlierStruct } from './shared-globals.js';
import { unsupportedType } from './words.js';

const storages = ['in', 'out', 'inout', 'uniform', 'attribute', 'varying'];
const laterStorages = ['buffer', 'shared'];
const unsupportedWords = ['patch', 'sample'];
const qualifierWords = new Set([
  ...storages,
  ...laterStorages,
  ...interpolations,
  ...precisions,
  ...unsupportedWords,
  ...'const centroid invariant precise coherent volatile restrict readonly writeonly subroutine'.split(' '),
]);
const layoutsWithValues = ['location', 'binding', 'set', 'offset', 'align', 'index', 'component', 'constant_id'];
const unsupportedLayouts = /^(stream|xfb_\w+)$/;

/** A word of a later version is a qualifier only where it cannot be the user's own name. */
export function startsQualifier(parser: Parser): boolean {
  const { text } = parser.peek();
  const after = parser.peek(1);
  if (text === 'layout') return after.text === '(' && !parser.lookUp(text);
  if (text === 'subroutine' && after.text === '(') return !parser.lookUp(text);
  return qualifierWords.has(text) && (storages.includes(text) || (after.kind === 'name' && !parser.lookUp(text)));
}

export function parseQualifiers(parser: Parser): Qualifiers {
  if (!startsQualifier(parser)) return noQualifiers;
  const words = new Map<string, Token>();
  const layout = new Map<string, { at: Token; value?: number }>();
  let subroutineTypes: Token[] | undefined;
  while (startsQualifier(parser)) {
    const at = parser.next();
    if (at.text === 'layout') {
      parseLayout(parser, layout);
      continue;
    }
    // EXT_gpu_shader4 spells an output `varying out`.
    if (at.text === 'varying' && /^(in|out)$/.test(parser.peek().text)) continue;
    if (unsupportedWords.includes(at.text))
      fail('unsupported/feature', `the qualifier '${at.text}' is not supported`, at);
    const group = [[...storages, ...laterStorages], interpolations, precisions].find((list) =>
      list.includes(at.text),
    ) ?? [at.text];
    const rival = group.find((word) => words.has(word));
    if (rival) fail('glsl/qualifier', `'${at.text}' cannot follow '${rival}'`, at);
    words.set(at.text, at);
    if (at.text === 'subroutine' && parser.accept('(')) {
      subroutineTypes = [parser.expectName()];
      while (parser.accept(',')) subroutineTypes.push(parser.expectName());
      parser.expect(')');
    }
  }
  return { words, layout, subroutineTypes };
}

function parseLayout(parser: Parser, layout: Map<string, { at: Token; value?: number }>): void {
  parser.expect('(');
  do {
    const at = parser.expectName();
    const name = at.text.toLowerCase();
    if (unsupportedLayouts.test(name)) fail('unsupported/feature', `the layout '${at.text}' is not supported`, at);
    let value;
    if (layoutsWithValues.includes(name)) parser.expect('=');
    if (layoutsWithValues.includes(name) || parser.accept('=')) value = parseInteger(parser, `'${at.text}'`, 0);
    if (name.endsWith('_major')) layout.delete(name === 'row_major' ? 'column_major' : 'row_major');
    layout.set(name, { at, value });
  } while (parser.accept(','));
  parser.expect(')');
}

function parseInteger(parser: Parser, subject: string, least: number): number {
  const at = parser.peek();
  const value = evaluateInteger(parseAssignment(parser));
  if (value === undefined) fail('glsl/not-constant', `${subject} must be a constant integer`, at);
  if (value < least) fail('glsl/not-constant', `${subject} must be at least ${least}, not ${value}`, at);
  return value;
}

export function startsType(parser: Parser): boolean {
  const { text } = parser.peek();
  const meaning = parser.lookUp(text);
  if (meaning) return meaning.kind === 'struct';
  if (text.startsWith('gl_')) return builtinStruct(parser, text, parser.peek()) !== undefined;
  // `texture2D` is a type in Vulkan, and a function everywhere else.
  return builtinType(text) !== undefined || (unsupportedType(text) !== undefined && /^d/.test(text));
}

/** A type with any array sizes after it. */
export function parseType(parser: Parser, mayDefineStruct = false): Type {
  if (mayDefineStruct && parser.accept('struct'))
    return parseSizes(
      parser,
      parser.nested(() => parseStruct(parser)),
    );
  const at = parser.peek().kind === 'name' ? parser.next() : parser.unexpected('a type');
  const meaning = parser.lookUp(at.text);
  const type =
    meaning?.kind === 'struct'
      ? meaning
      : (builtinType(at.text) ?? builtinStruct(parser, at.text, at) ?? separateType(at.text));
  if (type) return parseSizes(parser, type);
  const reason = unsupportedType(at.text);
  if (reason) fail('unsupported/feature', `the type '${at.text}' is not supported`, at, [reason]);
  const structs = parser.visibleNames().filter((name) => parser.lookUp(name)?.kind === 'struct');
  const notes = suggest(at.text, [...structs, 'float', 'vec2', 'vec3', 'vec4', 'mat4', 'sampler2D', 'uniform']);
  return fail('glsl/undeclared', `'${at.text}' is not a type`, at, notes);
}

export function parseSizes(parser: Parser, element: Type): Type {
  const open = parser.accept('[');
  if (!open) return element;
  const length = parser.peek().text === ']' ? 0 : parseInteger(parser, "an array's size", 1);
  parser.expect(']');
  const inner = parser.nested(() => parseSizes(parser, element));
  return { kind: 'array', element: inner.kind === 'array' ? rowOf(parser, inner, open) : inner, length };
}

/** A copy of the type, with the sizes that it lacks taken from another. */
export function sizedLike(type: Type, other: Type | undefined): Type {
  if (type.kind !== 'array') return type;
  const model = other?.kind === 'array' ? other : undefined;
  return {
    kind: 'array',
    element: sizedLike(type.element, model?.element),
    length: type.length || (model?.length ?? 0),
  };
}

function parseStruct(parser: Parser): StructType {
  const named = parser.peek().text !== '{';
  const at = named ? parser.expectName() : parser.peek(-1);
  const members = parseMembers(parser);
  for (const member of members) {
    allowQualifiers(member.qualifiers, "a struct's member", []);
    parser.checkName(member.name, member.at);
  }
  const type: StructType = { kind: 'struct', name: at.text, at, members, block: false };
  const earlier = earlierStruct(parser, type);
  if (named) parser.declare(at.text, earlier ?? type);
  parser.structs.set(earlier ?? type, parser.atTopLevel);
  return earlier ?? type;
}

/** The braces of a struct or a block. */
export function parseMembers(parser: Parser, allowUnsized = false): Member[] {
  const members: Member[] = [];
  parser.expect('{');
  do {
    const qualifiers = parseQualifiers(parser);
    // Only GLSL 1.10 lets one struct be defined inside another.
    if (parser.peek().text === 'struct' && (parser.dialect.es || parser.dialect.version > 110))
      fail('glsl/type', 'a struct cannot be defined inside a struct or a block', parser.peek(), ['define it above']);
    const base = parseType(parser, true);
    do {
      const at = parser.expectName();
      const type = sizedLike(parseSizes(parser, base), undefined);
      if (members.some(({ name }) => name === at.text)) fail('glsl/redeclared', `'${at.text}' is already a member`, at);
      checkValueType(parser, type, qualifiers, at);
      if (!allowUnsized) requireSize(type, at);
      members.push({ name: at.text, at, type, qualifiers });
    } while (parser.accept(','));
    parser.expect(';');
  } while (!parser.accept('}'));
  return members;
}
