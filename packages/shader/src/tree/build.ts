// Short ways to make nodes. One that is made from others takes its place from them.
import type { ScalarType } from '@biprism/device';
import type { Span } from '../source/source-text.js';
import {
  elementOf,
  numeric,
  range,
  scalarCount,
  voidType,
  type ArrayType,
  type Member,
  type NumericType,
  type Type,
} from './data-types.js';
import { binaryType } from './infer.js';
import {
  noQualifiers,
  type Expression,
  type Signature,
  type Statement,
  type StatementOf,
  type Variable,
} from './tree.js';

export function variableOf(at: Span, name: string, type: Type, more: Partial<Variable> = {}): Variable {
  return { kind: 'variable', name, at, type, storage: 'plain', qualifiers: noQualifiers, ...more };
}

export const parameterOf = (at: Span, name: string, type: Type): Variable =>
  variableOf(at, name, type, { storage: 'parameter' });

export function memberOf(at: Span, name: string, type: Type, more: Partial<Member> = {}): Member {
  return { name, at, type, qualifiers: noQualifiers, ...more };
}

export function literal(at: Span, scalar: ScalarType, value: number): Expression {
  return { kind: 'literal', at, type: numeric(scalar), operands: [], value };
}

export function reference(at: Span, variable: Variable): Expression {
  return { kind: 'variable', at, type: variable.type, operands: [], variable };
}

export const use = (variable: Variable): Expression => reference(variable.at, variable);

/** Stands for an expression that has an error. Its operands may hold the cause. */
export function faulty(at: Span, operands: readonly Expression[]): Expression {
  const nothing: Expression = { kind: 'literal', at, type: undefined, operands: [], value: 0 };
  return operands.reduceRight((rest, operand) => binary(',', operand, rest), nothing);
}

/** A constant of any type, from its flat values. */
export function constant(at: Span, type: Type, values: readonly number[]): Expression {
  const element = elementOf(type);
  if (type.kind === 'numeric' && !element) return literal(at, type.scalar, values[0]);
  const parts =
    type.kind === 'struct' ? type.members.map((member) => member.type) : range(element!.count).map(() => element!.type);
  let offset = 0;
  const operands = parts.map((part) => constant(at, part, values.slice(offset, (offset += scalarCount(part)))));
  const even =
    type.kind === 'numeric' && type.columns === 1 && parts.every((_, place) => Object.is(values[place], values[0]));
  return { kind: 'construct', at, type, operands: even ? [operands[0]] : operands };
}

export function construct(type: Type, ...operands: readonly Expression[]): Expression {
  return { kind: 'construct', at: operands[0].at, type, operands };
}

/** The value as that type: itself, or else a constructor of it. */
export const converted = (value: Expression, type: NumericType): Expression =>
  value.type === type ? value : construct(type, value);

export function binary(operator: string, left: Expression, right: Expression): Expression {
  const type = binaryType(operator, left.type, right.type);
  return { kind: 'binary', at: left.at, type, operator, operands: [left, right] };
}

export function prefix(operator: string, operand: Expression): Expression {
  return { kind: 'prefix', at: operand.at, type: operand.type, operator, operands: [operand] };
}

export const not = (operand: Expression): Expression =>
  operand.kind === 'prefix' && operand.operator === '!' ? operand.operands[0] : prefix('!', operand);

export function conditional(test: Expression, yes: Expression, no: Expression): Expression {
  return { kind: 'conditional', at: test.at, type: yes.type, operands: [test, yes, no] };
}

export function element(base: Expression, index: Expression | number): Expression {
  const { at } = base;
  const operands = [base, typeof index === 'number' ? literal(at, 'int', index) : index];
  return { kind: 'index', at, type: elementOf(base.type)?.type, operands };
}

export function field(base: Expression, member: Member): Expression {
  return { kind: 'member', at: base.at, type: member.type, operands: [base], member };
}

export function swizzle(base: Expression, letters: string): Expression {
  const { scalar, rows } = base.type as NumericType;
  if (letters === 'xyzw'.slice(0, rows)) return base;
  return { kind: 'swizzle', at: base.at, type: numeric(scalar, letters.length), operands: [base], letters };
}

export function call(at: Span, signature: Signature, operands: readonly Expression[] = []): Expression {
  return { kind: 'call', at, type: signature.returns, operands, signature };
}

export function builtin(at: Span, name: string, type: Type | undefined, operands: readonly Expression[]): Expression {
  return { kind: 'builtin', at, type, operands, name };
}

export function slot(name: string, value: Expression): Expression {
  return { kind: 'slot', at: value.at, type: value.type, operands: [value], name };
}

/** Evaluates a value once, for an expression that may name it several times. */
export function named(name: string, value: Expression, within: (value: Expression) => Expression): Expression {
  const variable = variableOf(value.at, name, value.type!);
  const body = within(use(variable));
  return { kind: 'let', at: value.at, type: body.type, operands: [value, body], variable };
}

/** As `named`, unless the value is as cheap to write again. */
export function once(name: string, value: Expression, within: (value: Expression) => Expression): Expression {
  const isPlain = ({ kind, operands }: Expression): boolean =>
    ['literal', 'variable', 'member', 'swizzle', 'slot'].includes(kind) && operands.every(isPlain);
  return isPlain(value) ? within(value) : named(name, value, within);
}

export function statement(
  kind: 'block' | 'expression' | 'if' | 'do' | 'switch' | 'loop' | 'case',
  at: Span,
  expressions: readonly Expression[],
  body: readonly Statement[] = [],
): Statement {
  return { kind, at, expressions, body };
}

export const block = (at: Span, body: readonly Statement[]): Statement => statement('block', at, [], body);

export const run = (expression: Expression): Statement => statement('expression', expression.at, [expression]);

export const assign = (target: Expression, value: Expression): Statement => run(binary('=', target, value));

export const assignment = (variable: Variable, value: Expression): Statement => assign(use(variable), value);

export function branch(test: Expression, yes: readonly Statement[], no: readonly Statement[] = []): Statement {
  const { at } = test;
  return statement('if', at, [test], no.length > 0 ? [block(at, yes), block(at, no)] : [block(at, yes)]);
}

export function jump(at: Span, keyword: string, value?: Expression): Statement {
  return { kind: 'jump', at, keyword, expressions: value ? [value] : [], body: [] };
}

export function declaration(variable: Variable, initializer?: Expression): StatementOf<'declaration'> {
  return { kind: 'declaration', at: variable.at, variable, expressions: initializer ? [initializer] : [], body: [] };
}

export function slotStatement(at: Span, name: string, body: readonly Statement[] = []): Statement {
  return { kind: 'slot', at, name, expressions: [], body };
}

export function definition(
  at: Span,
  name: string,
  body: readonly Statement[],
  more: Partial<Signature> = {},
): StatementOf<'function'> {
  const signature: Signature = { name, at, returns: voidType, parameters: [], defined: true, ...more };
  return {
    kind: 'function',
    at,
    signature,
    parameters: signature.parameters,
    expressions: [],
    body: [block(at, body)],
  };
}

/** A function with statements put before its own. */
export function prepend(item: Statement, first: readonly Statement[]): Statement {
  return first.length === 0 ? item : { ...item, body: [block(item.at, [...first, ...item.body[0].body])] };
}

/** `for (int i = 0; i < count; i++)` */
export function counted(at: Span, count: number, body: (index: Expression) => readonly Statement[]): Statement {
  const counter = variableOf(at, 'i', numeric('int'));
  const index = use(counter);
  const step: Expression = { kind: 'postfix', at, type: index.type, operator: '++', operands: [index] };
  const loop = statement('loop', at, [binary('<', index, literal(at, 'int', count)), step], [block(at, body(index))]);
  return block(at, [declaration(counter, literal(at, 'int', 0)), loop]);
}

/** The statements of a function that returns an array, element by element. */
export function returnArray(at: Span, type: ArrayType, valueAt: (index: Expression) => Expression): Statement[] {
  const values = variableOf(at, 'values', type);
  const fill = counted(at, type.length, (index) => [assign(element(use(values), index), valueAt(index))]);
  return [declaration(values), fill, jump(at, 'return', use(values))];
}
