// GLSL ES 3.00 has no arrays of arrays, so each inner array becomes a struct of one member, which is laid out alike.
// No expression keeps such a type: indexing takes the member out, and a constructor puts it in.
import { unstatedDialect } from '../preprocess/dialect.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { innerArrayOf, sameType, type ArrayType, type StructType, type Type } from '../tree/data-types.js';
import type { Parser } from './parser-state.js';
import { noQualifiers, type Expression } from '../tree/tree.js';

export function rowOf(parser: Parser, inner: ArrayType, at: Span): StructType {
  const { dialect, file, rows } = parser;
  const allowed = dialect === unstatedDialect || file.extensions.has('GL_ARB_arrays_of_arrays');
  if (!allowed && dialect.version < (dialect.es ? 310 : 430))
    fail('glsl/array', `an array of arrays needs GLSL ${dialect.es ? 'ES 3.10' : '4.30'}`, at);
  if (inner.length === 0) fail('unsupported/feature', 'only the first size of an array of arrays can be left out', at);
  const known = rows.find(({ members: [{ type }] }) => {
    const { element, length } = type as ArrayType;
    return (
      length === inner.length &&
      (element.kind === 'sampler' ? sameType(element, inner.element) : element === inner.element)
    );
  });
  if (known) return known;
  const members = [{ name: '', spelling: 'row', at, type: inner, qualifiers: noQualifiers }];
  rows.push({ kind: 'struct', name: '', at, members, block: false });
  return rows.at(-1)!;
}

export function outOfRow(value: Expression): Expression {
  const member = innerArrayOf(value.type);
  return member ? { kind: 'member', at: value.at, type: member.type, operands: [value], member } : value;
}

export function intoRows(array: Type, elements: readonly Expression[]): readonly Expression[] {
  if (array.kind !== 'array' || !innerArrayOf(array.element)) return elements;
  return elements.map((element) => ({ kind: 'construct', at: element.at, type: array.element, operands: [element] }));
}
