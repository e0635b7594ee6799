// GLSL leaves some integer results to the GPU, and WGSL defines them. These guards give WGSL's results, wherever the
// bounds of the operands do not show that there is no difference.
import { Ranges } from '../analyze/ranges.js';
import { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import { expandAssignment } from '../simplify/compound.js';
import { binary, builtin, call, literal } from '../tree/build.js';
import { typeName, type NumericType } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Statement } from '../tree/tree.js';
import { isAssignment, rewriteAll } from '../tree/walk.js';

/** The floats nearest to the ends of each type, from within. */
const convertible = { int: [-(2 ** 31), 2 ** 31 - 128], uint: [0, 2 ** 32 - 256] };

export function guardIntegers(body: readonly Statement[]): Statement[] {
  const ranges = new Ranges(body);
  const helpers = new Helpers();

  function saturated(value: Expression, scalar: 'int' | 'uint'): Expression {
    const { at, type } = value;
    const [least, most] = convertible[scalar];
    if (type?.kind !== 'numeric' || type.scalar !== 'float' || type.columns > 1) return value;
    if (ranges.isWithin(value, least - 0.99, most)) return value;
    return builtin(at, 'clamp', type, [value, literal(at, 'float', least), literal(at, 'float', most)]);
  }

  /** Dividing by 0, or the least `int` by −1, is dividing by 1. A remainder has the sign of the dividend. */
  function division(node: ExpressionOf<'binary'>, operator: string): Expression {
    const [left, right] = node.operands;
    const [[low], [least, most]] = [ranges.of(left), ranges.of(right)];
    const mayFail = (least <= 0 && most >= 0) || (least <= -1 && most >= -1 && low === -(2 ** 31));
    const signed = operator === '%' && (low < 0 || least < 0);
    if (!mayFail && !signed) return node;
    const type = node.type as NumericType;
    const signature = helpers.need([operator, left.type, right.type, mayFail, signed], () => {
      const is = (value: string, wanted: string): string =>
        type.rows > 1
          ? `${typeName(type)}(equal(${typeName(type)}(${value}), ${typeName(type)}(${wanted})))`
          : `${type.scalar}(${value} == ${wanted})`;
      const fix =
        type.scalar === 'uint'
          ? 'max(y, 1u)'
          : `y + ${is('y', '0')} + 2 * (${is('y', '-1')} & ${is('x', '0x80000000')})`;
      const divisor = mayFail ? `${typeName(type)} by = ${typeName(type)}(${fix});` : '';
      const by = mayFail ? 'by' : 'y';
      return quote(node.at).function(operator === '%' ? 'remainder' : 'quotient')`
        ${type} f(${left.type!} x, ${right.type!} y) { ${divisor} return ${signed ? `x - x / ${by} * ${by}` : `x ${operator} ${by}`}; }`;
    });
    const divide = (x: Expression, y: Expression): Expression => call(node.at, signature, [x, y]);
    return isAssignment(node) ? expandAssignment(left, (place) => divide(place, right)) : divide(left, right);
  }

  const guarded = rewriteAll(body, (node) => {
    const { type, operands } = node;
    if (type?.kind !== 'numeric' || (type.scalar !== 'int' && type.scalar !== 'uint')) return node;
    const { scalar } = type;
    if (node.kind === 'construct') return { ...node, operands: operands.map((one) => saturated(one, scalar)) };
    if (node.kind !== 'binary') return node;
    const [left, right] = operands;
    if (node.operator[0] === '/' || node.operator[0] === '%') return division(node, node.operator[0]);
    if (!/^(<<|>>)/.test(node.operator) || ranges.isWithin(right, 0, 31)) return node;
    return { ...node, operands: [left, binary('&', right, literal(node.at, (right.type as NumericType).scalar, 31))] };
  });
  return [...guarded, ...helpers.functions];
}
