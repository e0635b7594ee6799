// GLSL ES 3.00 has no arrays of arrays, so each inner array becomes a struct of one member, which is laid out alike.
// No expression keeps such a type: indexing takes the member out, and a constructor puts it in.
import { unstatedDialect } from '../preprocess/dialect.js';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { baseType, innerArrayOf, typeCode, type ArrayType, type StructType, type Type } from '../tree/data-types.js';
import type { Parser } from './parser-state.js';
import { noQualifiers, type Expression, type Statement } from '../tree/tree.js';
import { aliasOf } from './words.js';

export function rowOf(parser: Parser, inner: ArrayType, at: Span): StructType {
  const { dialect, file, rows } = parser;
  const allowed = dialect === unstatedDialect || file.extensions.has('GL_ARB_arrays_of_arrays');
  if (!allowed && dialect.version < (dialect.es ? 310 : 430))
    fail('glsl/array', `an array of arrays needs GLSL ${dialect.es ? 'ES 3.10' : '4.30'}`, at);
  if (inner.length === 0) fail('unsupported/feature', 'only the first size of an array of arrays can be left out', at);
  const key = typeCode(inner);
  if (!rows.has(key)) {
    const members = [{ name: '', glsl: 'row', at, type: inner, qualifiers: noQualifiers }];
    rows.set(key, { kind: 'struct', name: '', glsl: aliasOf('row', parser.nextSerial()), at, members, block: false });
  }
  return rows.get(key)!;
}

export function outOfRow(value: Expression): Expression {
  const member = innerArrayOf(value.type);
  return member ? { kind: 'member', at: value.at, type: member.type, operands: [value], member } : value;
}

export function intoRows(array: Type, elements: readonly Expression[]): readonly Expression[] {
  if (array.kind !== 'array' || !innerArrayOf(array.element)) return elements;
  return elements.map((element) => ({ kind: 'construct', at: element.at, type: array.element, operands: [element] }));
}

/** Defines each row as soon as its elements' type is defined. */
export function declareRows({ rows }: Parser, body: Statement[]): Statement[] {
  if (rows.size === 0) return body;
  const rowsOf = (matches: (element: Type) => boolean): Statement[] =>
    [...rows.values()]
      .filter(({ members }) => matches(baseType(members[0].type)))
      .flatMap((type) => [
        { kind: 'struct', at: type.at, type, expressions: [], body: [] } as const,
        ...rowsOf((element) => element === type),
      ]);
  const within = (list: readonly Statement[]): Statement[] =>
    list.flatMap((item) =>
      item.kind === 'struct'
        ? [item, ...rowsOf((element) => element === item.type)]
        : { ...item, body: within(item.body) },
    );
  return [...rowsOf(({ kind }) => kind !== 'struct'), ...within(body)];
}
