import { evaluate, evaluateInteger, isInteger } from '../evaluate/evaluate.js';
import { fail } from '../source/report.js';
import { suggest } from '../source/suggest.js';
import type { Token } from '../tokens/lexer.js';
import { assignmentOperators, binaryPrecedence, integerValue } from '../tokens/operators.js';
import { faulty, literal, reference } from '../tree/build.js';
import { elementOf, numeric, typeName, type Type } from '../tree/data-types.js';
import { binaryType, eitherType, swizzleIndices } from '../tree/infer.js';
import type { Expression } from '../tree/tree.js';
import { rootOf } from '../tree/walk.js';
import { builtinVariableNames } from './builtin-variables.js';
import { parseCall, parseConstructor, parseSubroutineCall } from './call.js';
import { markWritten, refuseSamplers, requireSize } from './checks.js';
import { outOfRow } from './nested-arrays.js';
import type { Parser } from './parser-state.js';
import { startsType } from './type.js';
import { isReserved } from './words.js';

export function parseExpression(parser: Parser): Expression {
  let left = parseAssignment(parser);
  for (let comma; (comma = parser.accept(','));) {
    const right = parseAssignment(parser);
    // In GLSL ES 1.00, a sequence of constants is a constant.
    left = parser.dialect.version === 100 && evaluate(left) ? right : binary(comma, left, right);
  }
  return left;
}

/** An expression without a comma at its top. */
export function parseAssignment(parser: Parser): Expression {
  return parser.nested(() => {
    const left = parseBinary(parser, 1);
    const at = parser.peek();
    if (parser.accept('?')) {
      const yes = parseExpression(parser);
      parser.expect(':');
      const no = parseAssignment(parser);
      refuseSamplers(at, [left, yes, no]);
      return { kind: 'conditional', at, type: eitherType(yes.type, no.type), operands: [left, yes, no] };
    }
    if (!assignmentOperators.has(at.text)) return left;
    parser.next();
    markWritten(parser, left);
    return binary(at, left, parseAssignment(parser));
  });
}

function binary(at: Token, left: Expression, right: Expression): Expression {
  const operands = [left, right];
  refuseSamplers(at, operands);
  for (const { type } of operands) if (type) requireSize(type, at);
  return { kind: 'binary', at, operator: at.text, type: binaryType(at.text, left.type, right.type), operands };
}

function parseBinary(parser: Parser, lowest: number): Expression {
  let left = parsePrefix(parser);
  for (let precedence; (precedence = binaryPrecedence.get(parser.peek().text) ?? 0) >= lowest;) {
    left = binary(parser.next(), left, parseBinary(parser, precedence + 1));
  }
  return left;
}

function unary(parser: Parser, kind: 'prefix' | 'postfix', at: Token, operand: Expression): Expression {
  refuseSamplers(at, [operand]);
  if (operand.type && operand.type.kind !== 'numeric')
    fail('glsl/type', `'${at.text}' does not apply to ${typeName(operand.type)}`, at);
  if (at.text === '++' || at.text === '--') markWritten(parser, operand);
  return { kind, at, operator: at.text, type: operand.type, operands: [operand] };
}

function parsePrefix(parser: Parser): Expression {
  if (!/^(\+\+|--|[-+!~])$/.test(parser.peek().text)) return parsePostfix(parser);
  return unary(
    parser,
    'prefix',
    parser.next(),
    parser.nested(() => parsePrefix(parser)),
  );
}

function parsePostfix(parser: Parser): Expression {
  for (let expression = parsePrimary(parser); ;) {
    const at = parser.peek();
    if (parser.accept('[')) expression = parseIndex(parser, expression, at);
    else if (parser.accept('.')) expression = parseField(parser, expression);
    else if (parser.accept('++') ?? parser.accept('--')) expression = unary(parser, 'postfix', at, expression);
    else return expression;
  }
}

function parseIndex(parser: Parser, base: Expression, at: Token): Expression {
  const index = parseExpression(parser);
  parser.expect(']');
  const element = elementOf(base.type);
  if (base.type && !element) fail('glsl/type', `${typeName(base.type)} cannot be indexed`, at);
  if (index.type && !isInteger(index.type)) {
    fail('glsl/type', `an index must be an int or uint, not ${typeName(index.type)}`, index.at);
  }
  const value = evaluateInteger(index);
  if (element && value !== undefined && (value < 0 || (element.count > 0 && value >= element.count))) {
    fail('glsl/array', `the index ${value} is outside ${typeName(base.type!)}`, index.at);
  }
  const variable = base.kind === 'variable' ? base.variable : base.kind === 'member' && base.member;
  if (element?.count === 0 && variable && !isInStorage(base)) {
    if (value === undefined && variable.name !== 'gl_FragData') {
      fail('glsl/array', `'${variable.name}' has no size, so its index must be constant`, index.at);
    }
    variable.largestIndex = Math.max(variable.largestIndex ?? 0, value ?? 3);
  }
  const indexed: Expression = { kind: 'index', at, type: element?.type, operands: [base, index] };
  return parser.quoting ? indexed : outOfRow(indexed);
}

function isInStorage(chain: Expression): boolean {
  const root = rootOf(chain);
  return root.kind === 'variable' && root.variable.storage === 'buffer';
}

function parseField(parser: Parser, base: Expression): Expression {
  const at = parser.expectName();
  const { type } = base;
  if (at.text === 'length' && parser.accept('(')) {
    parser.expect(')');
    if (!type) return faulty(at, [base]);
    if (type.kind === 'array' && type.length === 0 && isInStorage(base)) {
      return { kind: 'builtin', at, type: numeric('int'), operands: [base], name: '.length' };
    }
    const count = elementOf(type)?.count || fail('glsl/array', `${typeName(type)} has no length`, at);
    return literal(at, 'int', count);
  }
  if (type?.kind === 'struct') {
    const member = type.members.find(({ name }) => name === at.text);
    if (member) return { kind: 'member', at, type: member.type, operands: [base], member };
    const names = type.members.map(({ name }) => name);
    fail('glsl/undeclared', `'${type.name}' has no member '${at.text}'`, at, suggest(at.text, names));
  }
  let result: Type | undefined;
  if (type) {
    if (type.kind !== 'numeric' || type.columns > 1 || !swizzleIndices(at.text, type.rows)) {
      fail('glsl/type', `${typeName(type)} has no component '${at.text}'`, at);
    }
    result = numeric(type.scalar, at.text.length);
  }
  return { kind: 'swizzle', at, type: result, operands: [base], letters: at.text };
}

function parsePrimary(parser: Parser): Expression {
  const at = parser.peek();
  if (at.kind === 'number') return parseNumber(parser.next());
  if (parser.accept('(')) {
    const inner = parseExpression(parser);
    parser.expect(')');
    return inner;
  }
  if (at.kind !== 'name') parser.unexpected('an expression');
  if (parser.accept('true') ?? parser.accept('false')) return literal(at, 'bool', Number(at.text === 'true'));
  if (startsType(parser)) return parseConstructor(parser);
  const meaning = parser.lookUp(at.text) ?? parser.lookUpBuiltin(at);
  if (!meaning && isReserved(at.text, parser.dialect)) parser.unexpected('an expression');
  if (meaning?.kind === 'subroutine-uniform') {
    const uniform = reference(parser.next(), meaning.variable);
    if (uniform.type?.kind === 'array' && parser.accept('.')) return parseField(parser, uniform);
    const chosen = uniform.type?.kind === 'array' ? parseIndex(parser, uniform, parser.expect('[')) : uniform;
    return parseSubroutineCall(parser, at, meaning.dispatcher, chosen);
  }
  if (parser.peek(1).text === '(') return parseCall(parser);
  parser.next();
  if (meaning?.kind === 'variable') return reference(at, meaning);
  if (meaning?.kind === 'member') {
    const { member, variable } = meaning;
    return { kind: 'member', at, type: member.type, operands: [reference(at, variable)], member };
  }
  if (meaning?.kind === 'group') {
    parser.expect('.');
    const member = parser.expectName();
    const variable = meaning.variables.find(({ name }) => name === `${at.text}.${member.text}`);
    return reference(
      member,
      variable ?? fail('glsl/undeclared', `'${at.text}' has no member '${member.text}'`, member),
    );
  }
  if (meaning) fail('glsl/type', `'${at.text}' is a function, and needs its arguments`, at);
  const notes = suggest(at.text, [...parser.visibleNames(), ...builtinVariableNames()]);
  parser.report.error('glsl/undeclared', `'${at.text}' is not declared`, at, notes);
  return faulty(at, []);
}

function parseNumber(at: Token): Expression {
  const integer = integerValue(at.text);
  if (integer !== undefined) {
    if (integer > 0xffffffff) fail('syntax/number', `${at.text} does not fit in 32 bits`, at);
    return /u$/i.test(at.text) ? literal(at, 'uint', integer) : literal(at, 'int', integer | 0);
  }
  const match = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)(l?f)?$/i.exec(at.text);
  if (!match) fail('syntax/number', `'${at.text}' is not a number`, at);
  if (match[2]?.length === 2) fail('unsupported/feature', 'doubles are not supported', at, [`write ${match[1]}`]);
  return literal(at, 'float', Number(match[1]));
}
