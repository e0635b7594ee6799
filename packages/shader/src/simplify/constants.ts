// WGSL refuses a constant expression that overflows or leaves a function's domain, where GLSL gives some value. Plain
// arithmetic stays as the user wrote it, and any other constant expression becomes its value.
import { evaluate } from '../evaluate/evaluate.js';
import { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import { assignment, call, constant, declaration, literal, prepend } from '../tree/build.js';
import { isMatrix, scalarCount, type NumericType } from '../tree/data-types.js';
import type { Expression, Signature, Statement } from '../tree/tree.js';
import { isAccess, isDefinition, mapStatements, rewriteAll } from '../tree/walk.js';

const deepest = 8;
const depthOf = ({ operands }: Expression): number =>
  1 + operands.reduce((most, one) => Math.max(most, depthOf(one)), 0);

/** Whether every target reads this constant node alike, given that its operands are such. */
function isPlain(node: Expression, value: readonly number[]): boolean {
  const { type, operands } = node;
  if (node.kind === 'literal') return true;
  if (!value.every(Number.isFinite)) return false;
  if (node.kind === 'variable' || (node.kind === 'construct' && type?.kind !== 'numeric')) return true;
  const given = operands.map((operand) => evaluate(operand)!);
  if (!given.every((one) => one.every(Number.isFinite))) return false;
  if (isAccess(node)) return true;
  if (type?.kind !== 'numeric' || depthOf(node) > deepest || operands.some((one) => isMatrix(one.type))) return false;
  const types = operands.map((operand) => operand.type as NumericType);
  if (node.kind === 'construct') {
    const count = types.reduce((sum, { rows }) => sum + rows, 0);
    const fits = isMatrix(type)
      ? count === scalarCount(type) && [1, type.rows].some((size) => types.every(({ rows }) => rows === size))
      : count === 1 || count === type.rows;
    const keeps = ({ scalar }: NumericType, index: number): boolean =>
      scalar === type.scalar || (type.scalar === 'float' && operands[index].kind === 'variable');
    return fits && types.every(keeps) && !(type.rows === 1 && types[0] === type);
  }
  if (node.kind === 'prefix') return node.operator === '-' && type.scalar === 'float' && operands[0].kind !== 'literal';
  // WGSL would work out literals in double precision.
  if (node.kind !== 'binary' || operands.every(({ kind }) => kind === 'literal')) return false;
  if (type.scalar === 'float') return ['+', '-', '*', '/'].includes(node.operator);
  return ['+', '-', '*'].includes(node.operator) && [value, ...given].flat().every((one) => Math.abs(one) < 2 ** 15);
}

/** WGSL defines these for a value that is known only at run time, and refuses the constant. */
function withDefinedOperand(node: Expression): Expression {
  const [left, right] = node.operands;
  if (node.kind !== 'binary' || node.type?.kind !== 'numeric' || node.type.scalar === 'float') return node;
  const divides = /^[/%]/.test(node.operator);
  const given = (divides || /^(<<|>>)/.test(node.operator)) && evaluate(right);
  if (!given) return node;
  const values = given.map((one) => (divides ? one || 1 : one & 31));
  return values.every((one, index) => one === given[index])
    ? node
    : { ...node, operands: [left, constant(right.at, right.type!, values)] };
}

function fold(given: Expression): Expression {
  const node = withDefinedOperand(given);
  const value = evaluate(node);
  if (value)
    return node.kind === 'literal'
      ? { ...node, value: value[0] }
      : isPlain(node, value)
        ? node
        : constant(node.at, node.type!, value);
  const isLogical = node.kind === 'binary' && (node.operator === '&&' || node.operator === '||');
  const test = (isLogical || node.kind === 'conditional') && evaluate(node.operands[0]);
  if (!test) return node;
  if (node.kind === 'conditional') return node.operands[test[0] ? 1 : 2];
  return node.operands[Number(!!test[0] === (node.kind === 'binary' && node.operator === '&&'))];
}

export function foldConstants(body: readonly Statement[], main: Signature): Statement[] {
  const first: Statement[] = [];
  const globals = body.map((item) => {
    // A constant that only glslang can work out gets its value at run time.
    if (item.kind !== 'declaration' || !item.expressions[0] || evaluate(item.expressions[0])) return item;
    first.push(assignment(item.variable, item.expressions[0]));
    return declaration(item.variable);
  });
  const whole = globals.map((item) => (isDefinition(item) && item.signature === main ? prepend(item, first) : item));
  // Each use of a constant that is not finite now holds its value.
  const folded = mapStatements(rewriteAll(whole, fold), (item) =>
    item.kind === 'declaration' && item.variable.value?.every(Number.isFinite) === false ? [] : item,
  );

  const helpers = new Helpers();
  const finite = rewriteAll(folded, (node) => {
    if (node.kind !== 'literal' || Number.isFinite(node.value)) return node;
    const bits = Number.isNaN(node.value) ? 0x7fc00000 : node.value > 0 ? 0x7f800000 : 0xff800000;
    const fromBits = helpers.need(['fromBits'], () => {
      return quote(node.at).function('fromBits')`float f(uint bits) { return uintBitsToFloat(bits); }`;
    });
    return call(node.at, fromBits, [literal(node.at, 'uint', bits)]);
  });
  return [...finite, ...helpers.functions];
}
