import { fail } from '../source/report.js';
import { assignment, declaration } from '../tree/build.js';
import { allowQualifiers, checkInterface, checkValueType, precisions, refuseSamplers, requireSize } from './checks.js';
import { baseType, holdsSamplers, numeric, sameType, typeName, type Type } from '../tree/data-types.js';
import { convert, evaluate } from '../evaluate/evaluate.js';
import { converts } from '../tree/infer.js';
import { parseBlock, parseDefaultLayout } from './block.js';
import { parseInitializer } from './call.js';
import { withImageQualifiers } from './images.js';
import { parseFunction } from './function.js';
import { sizeGeometryInput } from './stage-layout.js';
import { parseQualifiers, parseSizes, parseType, sizedLike, startsQualifier, startsType } from './type.js';
import type { Parser } from './parser-state.js';
import { redeclare } from './redeclare.js';
import { shareGlobal } from './shared-globals.js';
import type { Expression, Qualifiers, Statement, Variable } from '../tree/tree.js';
import { parseSubroutine } from './subroutines.js';
import { specialize } from './vulkan.js';

export function startsDeclaration(parser: Parser): boolean {
  const { kind, text } = parser.peek();
  if (kind !== 'name') return false;
  if (text === 'struct' || startsQualifier(parser)) return true;
  // A name, perhaps some sizes, then another name: nothing but a declaration reads so.
  let ahead = 1;
  for (let depth = 0; (depth > 0 || parser.peek(ahead).text === '[') && parser.peek(ahead).kind !== 'end'; ahead++) {
    depth += Number(parser.peek(ahead).text === '[') - Number(parser.peek(ahead).text === ']');
  }
  const after = parser.peek(ahead);
  return startsType(parser) ? after.text !== '(' : after.kind === 'name' && !parser.lookUp(text);
}

/** Any declaration, with its semicolon. It gives one statement for each thing declared. */
export function parseDeclaration(parser: Parser): Statement[] {
  if (parser.peek().text === 'precision' && precisions.includes(parser.peek(1).text)) return parsePrecision(parser);
  const qualifiers = parseQualifiers(parser);
  if (qualifiers.words.has('subroutine')) return parseSubroutine(parser, qualifiers);
  if (
    (parser.atTopLevel || qualifiers.words.has('precise')) &&
    qualifiers.words.size > 0 &&
    parser.peek().text !== 'struct' &&
    !startsType(parser)
  ) {
    if (parser.atTopLevel && parser.accept(';')) return parseDefaultLayout(parser, qualifiers);
    if (parser.atTopLevel && parser.peek(1).text === '{') return parseBlock(parser, qualifiers);
    if (/^[,;]$/.test(parser.peek(1).text) && storageOf(parser, qualifiers) === 'plain')
      return parseInvariant(parser, qualifiers);
  }
  const type = parseType(parser, true);
  if (parser.accept(';')) return [];
  if (parser.peek(1).text === '(') return parseFunction(parser, qualifiers, type);
  const statements: Statement[] = [];
  do statements.push(...parseVariable(parser, qualifiers, type));
  while (parser.accept(','));
  parser.expect(';');
  return statements;
}

function parsePrecision(parser: Parser): Statement[] {
  parser.next();
  parser.next();
  const at = parser.peek();
  const type = parseType(parser);
  if (type === numeric('float')) parser.scope.floatPrecision = true;
  else if (type !== numeric('int') && type.kind !== 'sampler') {
    fail('glsl/precision', `a default precision is for float, int or a sampler, not ${typeName(type)}`, at);
  }
  parser.expect(';');
  return [];
}

/** `invariant gl_Position;` */
function parseInvariant(parser: Parser, qualifiers: Qualifiers): Statement[] {
  allowQualifiers(qualifiers, 'a name that is already declared', ['invariant']);
  do {
    const at = parser.expectName();
    const meaning = parser.lookUp(at.text) ?? parser.lookUpBuiltin(at);
    const variable = meaning?.kind === 'member' ? meaning.variable : meaning;
    if (variable?.kind !== 'variable') fail('glsl/undeclared', `'${at.text}' is not a declared variable`, at);
    if (qualifiers.words.has('invariant') && variable.storage !== 'out' && variable.storage !== 'in') {
      fail('glsl/qualifier', `'${at.text}' is not an output, so it cannot be invariant`, at);
    }
    variable.qualifiers = mergeQualifiers(variable.qualifiers, qualifiers);
  } while (parser.accept(','));
  parser.expect(';');
  return [];
}

export function mergeQualifiers(a: Qualifiers, b: Qualifiers): Qualifiers {
  return { words: new Map([...a.words, ...b.words]), layout: new Map([...a.layout, ...b.layout]) };
}

export function storageOf(parser: Parser, { words }: Qualifiers): Variable['storage'] {
  if (words.has('varying')) return parser.stage === 'fragment' ? 'in' : 'out';
  if (words.has('attribute')) return 'in';
  return (['uniform', 'in', 'out', 'const', 'buffer', 'shared'] as const).find((word) => words.has(word)) ?? 'plain';
}

/** One name of a declaration, with its sizes and initialiser. */
export function parseVariable(parser: Parser, stated: Qualifiers, base: Type): Statement[] {
  const at = parser.expectName();
  const [declared, qualifiers] = withImageQualifiers(parser, parseSizes(parser, base), stated, at);
  const given = parser.accept('=') ? parseInitializer(parser, declared) : undefined;
  const initializer = specialize(parser, qualifiers, declared, given);
  const type = sizedLike(declared, initializer?.type);
  const storage = storageOf(parser, qualifiers);
  const earlier = initializer && storage !== 'plain' ? undefined : redeclare(parser, at, type, qualifiers);
  if (earlier && !initializer) return [];
  if (earlier)
    return [
      parser.atTopLevel ? { ...declaration(earlier, initializer), repeated: true } : assignment(earlier, initializer!),
    ];

  const variable: Variable = {
    kind: 'variable',
    name: at.text,
    at,
    type,
    storage,
    qualifiers,
  };
  checkVariable(parser, variable, initializer);
  if (initializer && (storage === 'const' || storage === 'uniform')) {
    const value = evaluate(initializer);
    variable.value = value && convert(value, type);
    if (!value && storage === 'uniform' && initializer.type) {
      fail(
        'glsl/not-constant',
        `the initialiser of the uniform '${at.text}' must be a constant expression`,
        initializer.at,
      );
    }
  }
  if (parser.atTopLevel) {
    const shared = shareGlobal(parser, variable, initializer);
    if (shared) return shared;
    if (initializer) parser.initializers.set(variable, initializer);
  }
  parser.declare(at.text, variable);
  parser.variables.push(variable);
  return [declaration(variable, initializer)];
}

function checkVariable(parser: Parser, variable: Variable, initializer: Expression | undefined): void {
  const { name, at, type, storage, qualifiers } = variable;
  checkValueType(parser, type, qualifiers, at);
  if (!parser.atTopLevel) allowQualifiers(qualifiers, 'a local variable', ['const']);
  else if (storage === 'uniform') allowQualifiers(qualifiers, 'a uniform', ['uniform'], ['location', 'binding', 'set']);
  else if (storage === 'in' || storage === 'out') checkInterface(parser, storage, variable);
  else
    allowQualifiers(
      qualifiers,
      'a global variable',
      parser.stage === 'compute' && !initializer ? ['const', 'shared'] : ['const'],
      ['constant_id'],
    );
  sizeGeometryInput(parser, variable);

  if (storage !== 'uniform' && holdsSamplers(type)) {
    fail('glsl/sampler', `'${name}' holds a sampler, so it must be a uniform or a parameter`, at);
  }
  if (!initializer) {
    if (storage === 'const') fail('glsl/not-constant', `the constant '${name}' needs a value`, at);
    requireSize(type.kind === 'array' && !parser.dialect.es ? type.element : type, at);
    return;
  }
  refuseSamplers(at, [initializer]);
  if (storage === 'in' || storage === 'out' || (storage === 'uniform' && parser.dialect.es)) {
    const what = storage === 'uniform' ? 'a uniform of GLSL ES' : `an ${storage}put`;
    fail('glsl/qualifier', `'${name}' is ${what}, so it cannot have an initialiser`, at);
  }
  const given = initializer.type;
  if (given && !(parser.dialect.es ? sameType : converts)(given, type)) {
    const notes = converts(given, type)
      ? [`GLSL ES converts nothing unasked; write ${typeName(baseType(type))}(…)`]
      : [];
    parser.report.error('glsl/type', `'${name}' is ${typeName(type)}, but its value is ${typeName(given)}`, at, notes);
  }
}
