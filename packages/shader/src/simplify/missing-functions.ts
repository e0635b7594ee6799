// Built-in functions that a target lacks, or that drivers get wrong, are written out in GLSL.
import { evaluate } from '../evaluate/evaluate.js';
import { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import { builtin, call, not } from '../tree/build.js';
import { numeric, range, typeName, withScalar, type NumericType } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Statement } from '../tree/tree.js';
import { isSame, rewriteAll } from '../tree/walk.js';
import { laterFunction } from './later-functions.js';

/** The body of a function of `x`, `y` and `z`; nothing where the built-in one will do. */
export type Definition = (types: readonly NumericType[], node: ExpressionOf<'builtin'>) => string | false;

const compareBits =
  (operator: string, vectorFunction: string): Definition =>
  ([{ rows }]) => {
    const bits = '(floatBitsToUint(x) & 0x7fffffffu)';
    return `return ${rows === 1 ? `${bits} ${operator} 0x7f800000u` : `${vectorFunction}(${bits}, uvec${rows}(0x7f800000u))`};`;
  };

/** GLSL leaves these undefined for constant bounds that are reversed, and WGSL refuses them. Shaders use them anyway. */
function reversed(low: Expression, high: Expression): boolean {
  const [from, to] = [evaluate(low), evaluate(high)];
  return !!from && !!to && range(4).some((i) => (from[i] ?? from[0]) >= (to[i] ?? to[0]));
}

/** The value that `each` gives for every column or component. */
export const eachPart = (type: NumericType, each: (index: number) => string): string =>
  `return ${typeName(type)}(${range(type.columns > 1 ? type.columns : type.rows)
    .map(each)
    .join(', ')});`;

const everyTarget: Readonly<Record<string, Definition>> = {
  // A driver may take it that there is no NaN, and no infinity.
  isnan: compareBits('>', 'greaterThan'),
  isinf: compareBits('==', 'equal'),
  // Drivers take the logarithm of a sum, which cancels for a large negative number.
  asinh: () => 'return sign(x) * asinh(abs(x));',
  // Neither target says how it rounds, or what a number past the largest half becomes.
  packHalf2x16: () => `
    uvec2 halves = floatBitsToUint(x) >> 16u & 0x8000u;
    for (int i = 0; i < 2; i++) {
      uint bits = floatBitsToUint(x[i]) & 0x7fffffffu;
      if (bits >= 0x477ff000u) halves[i] |= bits > 0x7f800000u ? 0x7e00u : 0x7c00u;
      else if (bits < 0x38800000u) halves[i] |= uint(roundEven(abs(x[i]) * 16777216.0));
      else halves[i] |= bits - 0x37fff001u + (bits >> 13u & 1u) >> 13u;
    }
    return halves.x | halves.y << 16u;`,
  modf: () => 'y = trunc(x); return x - y;',
  clamp: (_, { operands }) => reversed(operands[1], operands[2]) && 'return min(max(x, y), z);',
  smoothstep: ([, , type], { operands }) =>
    reversed(operands[0], operands[1]) &&
    `${typeName(type)} t = clamp((z - x) / (y - x), 0.0, 1.0); return t * t * (3.0 - 2.0 * t);`,
};

/** `x != x` asks for a NaN, and a driver would take it for false. */
function findingNaN(node: Expression): Expression {
  const [left, right] = node.operands;
  const test = node.kind === 'binary' ? node.operator : node.kind === 'builtin' ? node.name : '';
  const { type } = left ?? {};
  if (!['==', '!=', 'equal', 'notEqual'].includes(test) || type?.kind !== 'numeric') return node;
  if (type.scalar !== 'float' || type.columns > 1 || !isSame(left, right)) return node;
  let found = builtin(node.at, 'isnan', withScalar(type, 'bool'), [left]);
  if (found.type !== node.type) found = builtin(node.at, 'any', numeric('bool'), [found]);
  if (test === '!=' || test === 'notEqual') return found;
  return test === '==' ? not(found) : builtin(node.at, 'not', node.type, [found]);
}

/**
 * @param own The target's definitions.
 * @param native The functions of GLSL 4.00 that it has.
 */
export function writeOutFunctions(
  body: readonly Statement[],
  own: Readonly<Record<string, Definition>>,
  native: readonly string[] = [],
): Statement[] {
  const helpers = new Helpers();
  const definitions = { ...everyTarget, ...own };
  const write = (node: Expression): Expression => {
    if (node.kind !== 'builtin' || native.includes(node.name)) return node;
    const { at, name, type, operands } = node;
    const types = operands.map((operand) => operand.type as NumericType);
    if (name === 'modf') types[1] = types[0];
    const statements = Object.hasOwn(definitions, name) && definitions[name](types, node);
    const signature = !statements
      ? laterFunction(node, helpers)
      : helpers.need([name, ...types], () => {
          const parameters = types.map(
            (one, i) => `${name === 'modf' && i === 1 ? 'out ' : ''}${typeName(one)} ${'xyz'[i]}`,
          );
          return quote(at).function(name)`${type!} f(${parameters.join(', ')}) { ${statements} }`;
        });
    return signature ? call(at, signature, operands) : node;
  };
  const rewritten = rewriteAll(rewriteAll(body, findingNaN), write);
  return [...rewritten, ...helpers.functions];
}
