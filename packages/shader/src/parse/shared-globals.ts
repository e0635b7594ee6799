// A stage may be several files. Each has a scope of its own, but what two declare alike at the top level is one thing.
import { describePlace, fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { declaration } from '../tree/build.js';
import { baseType, sameType, shareSizes, typeName, type Member, type StructType } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import type { Parser } from './parser-state.js';
import type { Expression, Qualifiers, Statement, Variable } from '../tree/tree.js';

export function disagree(name: string, problem: string, at: Span, earlier: Span): never {
  return fail('link/type-mismatch', `'${name}' ${problem} in another file of this stage`, at, [
    `also declared at ${describePlace(earlier)}`,
  ]);
}

/** The same struct in an earlier file. */
export function earlierStruct(parser: Parser, type: StructType): StructType | undefined {
  const earlier = parser.atTopLevel ? parser.earlierFiles.get(type.name) : undefined;
  return earlier?.kind === 'struct' && sameType(earlier, type) ? earlier : undefined;
}

const modeOf = ({ words }: Qualifiers): string =>
  ['flat', 'noperspective', 'centroid', 'invariant'].filter((word) => words.has(word)).join();

/** Holds a later declaration to an earlier file's, and adds to that what only the later one states. */
export function mergeGlobal(earlier: Variable, later: Variable, name = later.name): void {
  const refuse = (problem: string): never => disagree(name, problem, later.at, earlier.at);
  const [first, second] = [earlier.type, later.type];
  if (earlier.storage !== later.storage || modeOf(earlier.qualifiers) !== modeOf(later.qualifiers))
    refuse('has other qualifiers');
  if (
    first.kind === 'array' &&
    second.kind === 'array' &&
    second.length > 0 &&
    second.length <= (earlier.largestIndex ?? 0)
  )
    refuse('is used past this size');
  shareSizes(first, second);
  const base = baseType(first);
  const overrun = ({ type, largestIndex = -1 }: Member): boolean =>
    type.kind === 'array' && type.length > 0 && type.length <= largestIndex;
  if (base.kind === 'struct' && base.members.some(overrun)) refuse('is used past this size');
  if (!sameType(first, second)) {
    refuse(typeName(first) === typeName(second) ? 'has other members' : `is ${typeName(first)}`);
  }
  for (const [word, { value }] of later.qualifiers.layout) {
    if ((earlier.qualifiers.layout.get(word) ?? { value }).value !== value) refuse(`has another ${word}`);
  }
  const layout = new Map([...later.qualifiers.layout, ...earlier.qualifiers.layout]);
  earlier.qualifiers = { ...earlier.qualifiers, layout };
}

/** The statements for a global that an earlier file declared too, or nothing for a new one. */
export function shareGlobal(parser: Parser, later: Variable, initializer?: Expression): Statement[] | undefined {
  const earlier = parser.earlierFiles.get(later.name);
  if (earlier?.kind === 'member') disagree(later.name, 'is a member of a block', later.at, earlier.at);
  if (earlier?.kind !== 'variable') return undefined;
  mergeGlobal(earlier, later);
  parser.declare(later.name, earlier);
  if (!initializer) return [];
  const other = parser.initializers.get(earlier);
  if (other) {
    const [mine, theirs] = [evaluate(initializer), evaluate(other)];
    if (!mine || mine.join() !== theirs?.join()) disagree(later.name, 'has another initialiser', later.at, earlier.at);
    return [];
  }
  parser.initializers.set(earlier, initializer);
  earlier.value = later.value;
  return [{ ...declaration(earlier, initializer), repeated: true }];
}

export interface Redeclaration {
  readonly at: Span;
  readonly form: string;
}

/** The files that use a built-in variable must redeclare it alike, or none may. Call it at the end of each file. */
export function checkRedeclarations(parser: Parser, seen: Map<string, Redeclaration>): void {
  const { namedBuiltins, perVertex } = parser;
  const names = (members: readonly Member[] = []): string => members.map(({ name }) => name).join();
  const outputs = ['gl_Position', 'gl_PointSize', 'gl_ClipDistance'];
  const forms = [
    ['gl_FragCoord', namedBuiltins.has('gl_FragCoord'), String(parser.redeclaresCoordinate)],
    ['gl_in', namedBuiltins.has('gl_in'), names(perVertex.in)],
    ['gl_PerVertex', perVertex.out ?? outputs.some((name) => namedBuiltins.has(name)), names(perVertex.out)],
  ] as const;
  for (const [name, used, form] of forms) {
    if (!used) continue;
    const at = parser.file.tokens.find(({ text }) => text === name) ?? parser.file.tokens[0];
    const earlier = seen.get(name);
    if (earlier && earlier.form !== form) disagree(name, 'is declared otherwise', at, earlier.at);
    seen.set(name, { at, form });
  }
}
