// Short ways to make nodes.
import type { ScalarType } from '@biprism/device';
import type { Span } from '../source/source-text.js';
import { elementOf, numeric, range, scalarCount, type Type } from './data-types.js';
import type { Expression, Statement, StatementOf, Variable } from './tree.js';

export function literal(at: Span, scalar: ScalarType, value: number): Expression {
  return { kind: 'literal', at, type: numeric(scalar), operands: [], value };
}

export function reference(at: Span, variable: Variable): Expression {
  return { kind: 'variable', at, type: variable.type, operands: [], variable };
}

/** A constant of any type, from its flat values. */
export function constant(at: Span, type: Type, values: readonly number[]): Expression {
  const element = elementOf(type);
  if (type.kind === 'numeric' && !element) return literal(at, type.scalar, values[0]);
  const parts =
    type.kind === 'struct' ? type.members.map((member) => member.type) : range(element!.count).map(() => element!.type);
  let offset = 0;
  const operands = parts.map((part) => constant(at, part, values.slice(offset, (offset += scalarCount(part)))));
  return { kind: 'construct', at, type, operands };
}

type Insert = string | number | Expression | readonly Expression[];

/** A template tag for GLSL around the user's expressions. A list is joined with commas. */
export function code(at: Span, type?: Type): (texts: TemplateStringsArray, ...inserts: Insert[]) => Expression {
  return (texts, ...inserts) => {
    const pieces = [texts[0]];
    const operands: Expression[] = [];
    inserts.forEach((insert, index) => {
      if (typeof insert !== 'object') pieces[pieces.length - 1] += insert;
      else {
        const list = 'kind' in insert ? [insert] : insert;
        operands.push(...list);
        pieces.push(...list.map((_, place) => (place < list.length - 1 ? ',' : '')));
      }
      pieces[pieces.length - 1] += texts[index + 1];
    });
    return { kind: 'code', at, type, operands, pieces };
  };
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

export function declaration(variable: Variable, initializer?: Expression): StatementOf<'declaration'> {
  return { kind: 'declaration', at: variable.at, variable, expressions: initializer ? [initializer] : [], body: [] };
}

export function assignment(variable: Variable, value: Expression): Statement {
  return statement('expression', variable.at, [code(variable.at)`${reference(variable.at, variable)} = ${value}`]);
}

export function codeStatement(at: Span, text: string): Statement {
  return { kind: 'code', at, text, expressions: [], body: [] };
}
