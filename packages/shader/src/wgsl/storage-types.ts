// In WGSL, a word that an atomic function touches has a type of its own, no vector holds such words, and no buffer
// holds a bool. Those parts of a kernel's memory get stand-ins with the same layout, and each access converts.
import { isShared } from '../analyze/effects.js';
import { alignmentOf } from '../link/std430.js';
import { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import {
  assign,
  binary,
  builtin,
  call,
  converted,
  counted,
  declaration,
  definition,
  element,
  field,
  jump,
  literal,
  memberOf,
  parameterOf,
  run,
  use,
  variableOf,
} from '../tree/build.js';
import { isAtomicFunction } from '../tree/builtin-functions.js';
import {
  arrayOf,
  elementOf,
  numeric,
  voidType,
  withScalar,
  type Member,
  type NumericType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import { swizzleIndices } from '../tree/infer.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';
import {
  indicesOf,
  isAccess,
  isAssignment,
  mapOperands,
  mapStatements,
  rootVariable,
  visitExpressions,
  withIndices,
  type Rewrite,
} from '../tree/walk.js';

const membersIn = (chain: Expression): Member[] =>
  isAccess(chain) ? [...membersIn(chain.operands[0]), ...(chain.kind === 'member' ? [chain.member] : [])] : [];

const isAtomic = (type: Type | undefined): boolean => type?.kind === 'numeric' && !!type.atomic;

/** @param paths The members that lead to each atomic word within it. */
function standIn(type: Type, paths: readonly Member[][], inBuffer: boolean, inArray = false): Type {
  if (type.kind === 'numeric') {
    if (paths.length === 0) return inBuffer && type.scalar === 'bool' ? withScalar(type, 'uint') : type;
    const word: NumericType = { ...numeric(type.scalar), atomic: true };
    return type.rows === 1 ? word : arrayOf(word, inArray && type.rows === 3 ? 4 : type.rows);
  }
  if (type.kind === 'array') {
    const stored = standIn(type.element, paths, inBuffer, true);
    return stored === type.element ? type : arrayOf(stored, type.length);
  }
  const struct = type as StructType;
  const members = struct.members.map((member) => {
    const own = paths.filter(([first]) => first === member).map((path) => path.slice(1));
    const stored = standIn(member.type, own, inBuffer);
    const bytes = 4 * alignmentOf(member.type);
    return stored === member.type
      ? member
      : { ...member, type: stored, attributes: bytes > 4 ? `@align(${bytes})` : undefined };
  });
  const same = members.every((member, index) => member === struct.members[index]);
  return same ? type : { ...struct, name: struct.block ? struct.name : `Stored${struct.name}`, members };
}

/** Copies between a value of the user's type and its stand-in, either way. */
function copy(own: Expression, stored: Expression, toStore: boolean): Statement[] {
  const { at, type } = own;
  if (isAtomic(stored.type) && toStore) return [run(builtin(at, 'atomicStore', voidType, [stored, own]))];
  if (isAtomic(stored.type)) return [assign(own, builtin(at, 'atomicLoad', type, [stored]))];
  if (type === stored.type) return [toStore ? assign(stored, own) : assign(own, stored)];
  if (stored.type?.kind === 'numeric')
    return [
      toStore ? assign(stored, converted(own, stored.type)) : assign(own, converted(stored, type as NumericType)),
    ];
  if (type?.kind !== 'struct')
    return [counted(at, elementOf(type)!.count, (i) => copy(element(own, i), element(stored, i), toStore))];
  const { members } = stored.type as StructType;
  return type.members.flatMap((member, index) => copy(field(own, member), field(stored, members[index]), toStore));
}

/** WGSL's exchange may fail for no reason, and is then tried again. */
function compareAndSwap(place: Expression, [expected, value]: readonly Expression[]): Statement[] {
  const { at } = place;
  const members = [memberOf(at, 'old_value', value.type!), memberOf(at, 'exchanged', numeric('bool'))].map((one) => ({
    ...one,
    spelling: one.name,
  }));
  const type: StructType = {
    kind: 'struct',
    name: '',
    spelling: '__atomic_compare_exchange_result',
    at,
    members,
    block: false,
  };
  const result = variableOf(at, 'result', type);
  const attempt = declaration(result, builtin(at, 'atomicCompareExchangeWeak', type, [place, expected, value]));
  return quote(at).statements`
    while (true) { ${[attempt]} if (${result}.exchanged || ${result}.old_value != ${expected}) return ${result}.old_value; }
    return ${expected};`;
}

export function lowerStorageTypes(body: readonly Statement[]): Statement[] {
  const atomics: Expression[] = [];
  for (const item of body)
    visitExpressions(
      item,
      (node) => node.kind === 'builtin' && isAtomicFunction(node.name) && atomics.push(node.operands[0]),
    );
  const standIns = new Map<Variable, Variable>();
  for (const item of body) {
    if (item.kind !== 'declaration' || !isShared(item.variable)) continue;
    const { variable } = item;
    const paths = atomics.filter((target) => rootVariable(target) === variable).map(membersIn);
    const type = standIn(variable.type, paths, variable.storage === 'buffer');
    if (type !== variable.type) standIns.set(variable, { ...variable, type });
  }
  if (standIns.size === 0) return [...body];
  const helpers = new Helpers();

  function placeOf(node: Expression): Expression {
    if (node.kind === 'variable') return use(standIns.get(node.variable)!);
    const [base, index] = node.operands;
    const outer = placeOf(base);
    if (node.kind === 'member')
      return field(outer, (outer.type as StructType).members[(base.type as StructType).members.indexOf(node.member)]);
    return element(outer, node.kind === 'swizzle' ? swizzleIndices(node.letters, 4)![0] : rewrite(index));
  }

  /** A function for one kind of access to the places that differ from this one only in their indices. */
  function access(
    name: string,
    place: Expression,
    values: readonly Expression[],
    returns: Type,
    write: (place: Expression, values: Expression[]) => Statement[],
  ): Expression {
    const { at } = place;
    const operands = [...indicesOf(place), ...values];
    const signature = helpers.need(
      [name, rootVariable(place), ...membersIn(place), ...operands.map(({ type }) => type)],
      () => {
        const parameters = operands.map(({ type }, index) =>
          parameterOf(at, index < operands.length - values.length ? 'index' : 'value', type!),
        );
        const given = parameters.map(use);
        return definition(at, name, write(withIndices(place, given), given), { returns, parameters });
      },
    );
    return call(at, signature, operands);
  }

  function load(place: Expression, type: Type): Expression {
    if (place.type === type) return place;
    if (isAtomic(place.type)) return builtin(place.at, 'atomicLoad', type, [place]);
    if (place.type?.kind === 'numeric') return converted(place, type as NumericType);
    const value = variableOf(place.at, 'value', type);
    return access('load', place, [], type, (own) => [
      declaration(value),
      ...copy(use(value), own, false),
      jump(place.at, 'return', use(value)),
    ]);
  }

  const isStored = (node: Expression): boolean => standIns.has(rootVariable(node)!);
  const rewrite: Rewrite = (node) => {
    const [first, ...rest] = node.operands;
    if (node.kind === 'builtin' && (isAtomicFunction(node.name) || node.name === 'arrayLength') && isStored(first)) {
      const [place, values] = [placeOf(first), rest.map(rewrite)];
      return node.name === 'atomicCompSwap'
        ? access('compareAndSwap', place, values, node.type!, compareAndSwap)
        : { ...node, operands: [place, ...values] };
    }
    const isPlace = isStored(node) && !(node.kind === 'swizzle' && node.letters.length > 1);
    return isPlace ? load(placeOf(node), node.type!) : mapOperands(node, rewrite);
  };

  const lowered = mapStatements(body, (item) => {
    if (item.kind === 'declaration' && standIns.has(item.variable)) return declaration(standIns.get(item.variable)!);
    const [node] = item.kind === 'expression' ? item.expressions : [];
    const [target, given] =
      node && 'operator' in node && (node.kind === 'postfix' || isAssignment(node)) ? node.operands : [];
    if (!target || !isStored(target)) return { ...item, expressions: item.expressions.map(rewrite) };
    const { operator } = node as Expression & { operator: string };
    const place = placeOf(target);
    if (place.type === target.type) return run({ ...node, operands: given ? [place, rewrite(given)] : [place] });
    const amount = given ?? literal(node.at, (target.type as NumericType).scalar, 1);
    const value = rewrite(operator === '=' ? given : binary(operator.slice(0, -1), target, amount));
    if (place.type?.kind === 'numeric') return copy(value, place, true);
    return run(access('store', place, [value], voidType, (own, [whole]) => copy(whole, own, true)));
  });
  return [...lowered, ...helpers.functions];
}
