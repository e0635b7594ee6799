// GLSL gives an infinity, or an undefined value, where WGSL refuses to compile: a constant that is not finite, an
// integer division by a constant zero, and the like. Passing the constant through a function puts it off to run time.
// The same walk breaks up what is too deep for WGSL: long expressions, and long chains of `else if`.
import { code, constant } from '../tree/build.js';
import { typeCode } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import type { Expression, Statement } from '../tree/tree.js';
import { everywhere, mapOperands } from '../tree/walk.js';
import { Helpers } from './helpers.js';
import { splitLongChain } from './long-chains.js';

const deepestExpression = 40;

export function lowerRiskyConstants(body: readonly Statement[]): Statement[] {
  const helpers = new Helpers('k');

  const fromBits = everywhere((node) => {
    if (node.kind !== 'literal' || Number.isFinite(node.value)) return node;
    const bits = Number.isNaN(node.value) ? '0x7fc00000u' : node.value > 0 ? '0x7f800000u' : '0xff800000u';
    const write = (name: string): string => `float ${name}(uint bits) { return uintBitsToFloat(bits); }`;
    return code(node.at, node.type)`${helpers.need('fromBits', node.at, write)}(${bits})`;
  });

  function putOff(node: Expression): Expression {
    const type = typeCode(node.type!);
    const name = helpers.need(`same ${type}`, node.at, (own) => `${type} ${own}(${type} x) { return x; }`);
    return code(node.at, node.type)`${name}(${node})`;
  }

  function rewrite(node: Expression, depth = 0): Expression {
    const value = evaluate(node);
    if (value) return value.every(Number.isFinite) ? node : fromBits(constant(node.at, node.type!, value));
    const risky = isRisky(node);
    // naga gives a call's result a line of its own.
    const tooDeep = depth >= deepestExpression && node.kind === 'binary' && node.type?.kind === 'numeric';
    const mapped = mapOperands(node, (operand) => rewrite(operand, tooDeep ? 0 : depth + 1));
    const result = risky ? { ...mapped, operands: mapped.operands.with(1, putOff(mapped.operands[1])) } : mapped;
    return tooDeep ? putOff(result) : result;
  }

  function visit(given: Statement): Statement {
    const statement = given.kind === 'if' ? splitLongChain(given) : given;
    // A constant's declaration must stay constant. It reaches the targets only through its uses.
    if (statement.kind === 'declaration' && statement.variable.value) return statement;
    return {
      ...statement,
      expressions: statement.expressions.map((node) => rewrite(node)),
      body: statement.body.map(visit),
    };
  }
  return helpers.map(body, visit);
}

/** Whether the second operand is a constant that WGSL would refuse. */
function isRisky(node: Expression): boolean {
  const { type, operands } = node;
  if (type?.kind !== 'numeric' || operands.length < 2) return false;
  if (node.kind === 'binary' && type.scalar !== 'float') {
    if (/^[/%]=?$/.test(node.operator)) return evaluate(operands[1])?.includes(0) ?? false;
    if (/^(<<|>>)=?$/.test(node.operator))
      return evaluate(operands[1])?.some((count) => count < 0 || count > 31) ?? false;
  }
  if (node.kind !== 'builtin' || operands.length !== 3 || (node.name !== 'clamp' && node.name !== 'smoothstep'))
    return false;
  const [low, high] = operands.slice(node.name === 'clamp' ? 1 : 0).map(evaluate);
  return !!low && !!high && low.some((edge, index) => edge >= high[index]);
}
