// Desktop GLSL converts integers unasked, and swizzles scalars. Neither target does.
import type { ScalarType } from '@biprism/device';
import { construct, converted } from '../tree/build.js';
import { commonScalar, isAtomicFunction } from '../tree/builtin-functions.js';
import { withScalar, type NumericType, type Type } from '../tree/data-types.js';
import type { Expression, ExpressionOf, Statement } from '../tree/tree.js';
import { everywhere, isAssignment, writtenOperands } from '../tree/walk.js';

function like(value: Expression, type: Type | undefined): Expression {
  return type?.kind === 'numeric' ? toScalar(value, type.scalar) : value;
}

function toScalar(value: Expression, scalar: ScalarType | undefined): Expression {
  return scalar && value.type?.kind === 'numeric' ? converted(value, withScalar(value.type, scalar)) : value;
}

const asGiven = /^(tex|image|\.length|intBitsToFloat|bit(Count|field(Extract|Reverse))|find.SB|imul|any$|all$|not$)/;
const ofOneKind = /^(abs|sign|min|max|clamp|(less|greater)Than(Equal)?|equal|notEqual)$/;

function parameterScalar({ name, operands }: ExpressionOf<'builtin'>, index: number): ScalarType | undefined {
  const types = operands.map(({ type }) => type as NumericType);
  if (asGiven.test(name) || (index === 1 && name.endsWith('exp')) || types[index].scalar === 'bool') return undefined;
  if (/^(uint|unpack|uadd|usub|umul)/.test(name)) return 'uint';
  if (isAtomicFunction(name) || name === 'bitfieldInsert')
    return name[0] === 'a' || index < 2 ? types[0].scalar : 'int';
  if ((name === 'abs' || name === 'sign') && types[0].scalar === 'uint') return 'float';
  return ofOneKind.test(name) || (name === 'mix' && types[2].scalar === 'bool') ? commonScalar(types) : 'float';
}

function operandsOf(node: Expression): readonly Expression[] {
  const { operands, type } = node;
  const [left, right] = operands;
  switch (node.kind) {
    case 'binary':
      if (/^(,|<<|>>)/.test(node.operator) || left.type!.kind !== 'numeric' || left.type === right.type)
        return operands;
      if (isAssignment(node)) return [left, like(right, left.type)];
      return operands.map((one) => toScalar(one, commonScalar([left.type, right.type] as NumericType[])));
    case 'conditional':
      return operands.map((one, index) => (index === 0 ? one : like(one, type)));
    case 'construct':
      if (type!.kind === 'array') return operands.map((one) => like(one, (type as Type & { kind: 'array' }).element));
      return node.type.kind === 'struct' && node.type.members.length === operands.length
        ? node.type.members.map((member, index) => like(operands[index], member.type))
        : operands;
    case 'call':
    case 'builtin': {
      // An argument that is passed out is converted when it is copied back.
      const written = writtenOperands(node);
      return operands.map((one, index) => {
        if (written.includes(one)) return one;
        return node.kind === 'call'
          ? like(one, node.signature.parameters[index].type)
          : toScalar(one, parameterScalar(node, index));
      });
    }
    default:
      return operands;
  }
}

const rewrite = everywhere((node) => {
  const [base] = node.operands;
  if (node.kind === 'swizzle' && (base.type as NumericType).rows === 1)
    return node.type === base.type ? base : construct(node.type!, base);
  const operands = operandsOf(node);
  return operands.every((one, index) => one === node.operands[index]) ? node : { ...node, operands };
});

export function spellOutConversions(body: readonly Statement[]): Statement[] {
  function visit(node: Statement, returns?: Type, selector?: Type): Statement {
    const wanted =
      node.kind === 'declaration'
        ? node.variable.type
        : node.kind === 'jump'
          ? returns
          : node.kind === 'case' && selector;
    const expressions = node.expressions.map((one) => like(rewrite(one), wanted || undefined));
    const result = node.kind === 'function' ? node.signature.returns : returns;
    return { ...node, expressions, body: node.body.map((inner) => visit(inner, result, expressions[0]?.type)) };
  }
  return body.map((item) => visit(item));
}
