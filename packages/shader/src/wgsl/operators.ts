// GLSL's operators, where WGSL's take other operands or give other results.
import type { Helpers } from '../lower/helpers.js';
import { expandAssignment, withPlace } from '../simplify/compound.js';
import {
  binary,
  branch,
  builtin,
  call,
  constant,
  construct,
  converted,
  counted,
  definition,
  element,
  field,
  jump,
  literal,
  named,
  not,
  parameterOf,
  prefix,
  use,
} from '../tree/build.js';
import { isMatrix, numeric, range, scalarCount, withScalar, type NumericType, type Type } from '../tree/data-types.js';
import { swizzleIndices } from '../tree/infer.js';
import type { Expression, ExpressionOf } from '../tree/tree.js';
import { isAssignment, isStep, someExpression, writtenOperands } from '../tree/walk.js';
import { throughFunction } from './constructors.js';

const bool = numeric('bool');

/** A scalar as a vector of that many, or a vector as it is. */
export function splat(value: Expression, rows: number): Expression {
  const type = value.type as NumericType;
  return type.rows === rows ? value : construct(numeric(type.scalar, rows), value);
}

/** A comparison of each component. A NaN differs from everything, which WGSL's `!=` does not promise. */
export function compare(operator: string, left: Expression, right: Expression): Expression {
  const type = left.type as NumericType;
  if (operator === '!=' && type.scalar === 'float') return prefix('!', compare('==', left, right));
  return { ...binary(operator, left, right), type: withScalar(type, 'bool') };
}

function equal(left: Expression, right: Expression, helpers: Helpers): Expression {
  const { at } = left;
  const type = left.type as Type;
  if (type.kind === 'numeric' && type.columns === 1) {
    const each = compare('==', left, right);
    return type.rows === 1 ? each : builtin(at, 'all', bool, [each]);
  }
  const signature = helpers.need(['equal', type], () => {
    const parameters = ['a', 'b'].map((name) => parameterOf(at, name, type));
    const [a, b] = parameters.map(use);
    const differs = (part: (whole: Expression) => Expression): ReturnType<typeof branch> =>
      branch(not(equal(part(a), part(b), helpers)), [jump(at, 'return', literal(at, 'bool', 0))]);
    const checks =
      type.kind === 'struct'
        ? type.members.map((member) => differs((whole) => field(whole, member)))
        : [
            counted(at, type.kind === 'array' ? type.length : (type as NumericType).columns, (i) => [
              differs((whole) => element(whole, i)),
            ]),
          ];
    return definition(at, 'isEqual', [...checks, jump(at, 'return', literal(at, 'bool', 1))], {
      returns: bool,
      parameters,
    });
  });
  return call(at, signature, [left, right]);
}

const names: Readonly<Record<string, string>> = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' };

/** An operator between the like components of two matrices, or between each of them and a scalar. */
export function byColumns(operator: string, left: Expression, right: Expression, helpers: Helpers): Expression {
  const type = (isMatrix(left.type) ? left.type : right.type) as NumericType;
  return throughFunction(helpers, [names[operator]], { ...binary(operator, left, right), type }, (sides) => {
    const columnOf = (column: number): Expression[] =>
      sides.map((side) => (isMatrix(side.type) ? element(side, column) : side));
    return construct(
      type,
      ...range(type.columns).map((column) => binary(operator, columnOf(column)[0], columnOf(column)[1])),
    );
  });
}

function lowerBinary(node: ExpressionOf<'binary'>, helpers: Helpers): Expression {
  const [left, right] = node.operands;
  if (node.operator === '^^') return { ...node, operator: '!=' };
  if (node.operator === '==' || node.operator === '!=') {
    // One that gives a vector is WGSL's own already.
    if (node.type !== bool) return node;
    const isScalar = left.type!.kind === 'numeric' && scalarCount(left.type!) === 1;
    if (isScalar) return compare(node.operator, left, right);
    return node.operator === '==' ? equal(left, right, helpers) : not(equal(left, right, helpers));
  }
  if (node.type?.kind !== 'numeric' || node.type.scalar === 'bool') return node;
  const assigns = isAssignment(node);
  const operator = assigns ? node.operator.slice(0, -1) : node.operator;
  const { rows } = node.type;
  if (operator === '<<' || operator === '>>') {
    const count =
      right.kind === 'literal'
        ? { ...right, type: numeric('uint') }
        : converted(right, withScalar(right.type as NumericType, 'uint'));
    return { ...node, operands: [left, splat(count, rows)] };
  }
  if (['&', '|', '^'].includes(operator)) return { ...node, operands: [splat(left, rows), splat(right, rows)] };
  const lacking = operator === '/' || ((operator === '+' || operator === '-') && left.type !== right.type);
  if (!isMatrix(node.type) || !lacking) return node;
  return assigns
    ? expandAssignment(left, (place) => byColumns(operator, place, right, helpers))
    : byColumns(operator, left, right, helpers);
}

function lowerUnary(node: ExpressionOf<'prefix' | 'postfix'>, helpers: Helpers): Expression {
  const { at, operator } = node;
  const [operand] = node.operands;
  const type = node.type as NumericType;
  if (operator === '+') return operand;
  if (operator === '-' && type.scalar === 'uint') return binary('-', literal(at, 'uint', 0), operand);
  if (!isMatrix(type)) return node;
  if (!isStep(node)) return binary('*', operand, literal(at, 'float', -1));
  return withPlace(operand, (place) => {
    const step = binary('=', place, byColumns(operator[0], place, literal(at, 'float', 1), helpers));
    return node.kind === 'prefix' ? step : named('before', place, (before) => binary(',', step, before));
  });
}

const longestSelect = 16;

/** `select` evaluates both sides, so it stands for `?:` only where they are cheap and do nothing. */
function lowerConditional(node: Expression): Expression {
  const [test, yes, no] = node.operands;
  const acts = (one: Expression): boolean =>
    one.kind === 'call' || one.kind === 'let' || writtenOperands(one).length > 0;
  const isDear = (one: Expression): boolean =>
    acts(one) ||
    one.kind === 'conditional' ||
    (one.kind === 'builtin' && /^(tex|pow|exp|log|a?(sin|cos|tan))/.test(one.name));
  let cost = 0;
  const tooDear = (one: Expression): boolean =>
    isDear(one) || (cost += Number(one.kind === 'binary' || one.kind === 'builtin')) > longestSelect;
  const fits =
    node.type?.kind === 'numeric' &&
    !isMatrix(node.type) &&
    !someExpression(yes, tooDear) &&
    !someExpression(no, tooDear);
  return fits && !someExpression(test, acts) ? builtin(node.at, 'select', node.type, [no, yes, test]) : node;
}

/** A swizzle of a swizzle, or an index into one, is no place that WGSL can write to. */
function lowerAccess(node: Expression): Expression {
  const [base, index] = node.operands;
  const indicesOf = (one: ExpressionOf<'swizzle'>): number[] => swizzleIndices(one.letters, 4)!;
  if (base.kind !== 'swizzle') {
    return node.kind === 'swizzle' && 'stpq'.includes(node.letters[0])
      ? {
          ...node,
          letters: indicesOf(node)
            .map((i) => 'xyzw'[i])
            .join(''),
        }
      : node;
  }
  if (node.kind === 'swizzle')
    return {
      ...node,
      operands: base.operands,
      letters: indicesOf(node)
        .map((i) => base.letters[i])
        .join(''),
    };
  if (index.kind === 'literal') return { ...base, type: node.type, letters: base.letters[index.value] };
  const order = constant(node.at, numeric('int', base.letters.length), indicesOf(base));
  return element(base.operands[0], element(order, index));
}

export function lowerOperator(node: Expression, helpers: Helpers): Expression {
  switch (node.kind) {
    case 'binary':
      return lowerBinary(node, helpers);
    case 'prefix':
    case 'postfix':
      return lowerUnary(node, helpers);
    case 'conditional':
      return lowerConditional(node);
    case 'swizzle':
    case 'index':
      return lowerAccess(node);
    default:
      return node;
  }
}
