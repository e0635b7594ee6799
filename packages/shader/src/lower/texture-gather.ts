// GLSL ES 3.00 cannot gather. Four lookups at the texels' centres give the same, under any filter and wrapping.
import { evaluateInteger } from '../evaluate/evaluate.js';
import { quote } from '../parse/quote.js';
import { fail } from '../source/report.js';
import {
  builtin,
  call,
  construct,
  declaration,
  definition,
  jump,
  literal,
  parameterOf,
  swizzle,
  use,
  variableOf,
} from '../tree/build.js';
import { noOverload } from '../tree/builtin-functions.js';
import { numeric, typeName, type Type } from '../tree/data-types.js';
import { converts } from '../tree/infer.js';
import type { Expression, ExpressionOf } from '../tree/tree.js';
import type { Rewrite } from '../tree/walk.js';
import type { Helpers } from './helpers.js';

const corners = ['0.0, 1.0', '1.0, 1.0', '1.0, 0.0', '0.0, 0.0'];

/** @param lowerCall Lowers a call of another texture function. */
export function gather(node: ExpressionOf<'builtin'>, lowerCall: Rewrite, helpers: Helpers): Expression {
  const { at, name } = node;
  const refuse = (): never => fail('glsl/no-overload', noOverload(name, node.operands), at);
  const [sampler, ...rest] = node.operands;
  if (sampler?.kind !== 'variable' || sampler.type?.kind !== 'sampler') return refuse();
  const { type } = sampler;
  if (type.dimension === 'Cube') {
    fail('unsupported/feature', `'${name}' of ${typeName(type)} is not supported`, at, ['WebGL2 cannot gather']);
  }
  const [shadow, rectangle] = [type.sample === 'shadow', type.dimension === '2DRect'];
  const shift = numeric('int', 2);
  const shifts: Type = name.endsWith('s') ? { kind: 'array', element: shift, length: 4 } : shift;
  const parameters = [
    [numeric('float', type.arrayed ? 3 : 2), 'p'] as const,
    ...(shadow ? [[numeric('float'), 'depth'] as const] : []),
    ...(name.includes('Offset') ? [[shifts, 'shift'] as const] : []),
  ];
  const component = !shadow && rest.length > parameters.length ? evaluateInteger(rest.pop()!) : 0;
  const fits = rest.length === parameters.length && parameters.every(([to], index) => converts(rest[index].type!, to));
  if (!fits || !type.dimension.startsWith('2D')) refuse();
  if (component === undefined || component < 0 || component > 3)
    fail('glsl/not-constant', `the component of '${name}' must be a constant from 0 to 3`, node.operands.at(-1)!.at);

  const signature = helpers.need([name, sampler.variable, component], () => {
    const glsl = quote(at).expression;
    const own = parameters.map(([to, word]) => parameterOf(at, word, to));
    const [p, last] = [own[0], own.at(-1)!];
    const [size, first] = ['size', 'first'].map((word) => variableOf(at, word, numeric('float', 2)));
    const lookups = corners.map((corner, index) => {
      let moved = name.endsWith('s') ? glsl`vec2(${last}[${index}])` : glsl`vec2(${corner})`;
      if (name.endsWith('Offset')) moved = glsl`${moved} + vec2(${last})`;
      const parts = [glsl`(${first} + ${moved}) / ${size}`];
      if (type.arrayed) parts.push(swizzle(use(p), 'z'));
      if (shadow) parts.push(use(own[1]));
      const place = parts.length > 1 ? construct(numeric('float', parts.length + 1), ...parts) : parts[0];
      const level = rectangle ? [] : [literal(at, 'float', 0)];
      const value = lowerCall(builtin(at, rectangle ? 'texture' : 'textureLod', node.type, [sampler, place, ...level]));
      return shadow ? value : swizzle(value, 'xyzw'[component]);
    });
    const body = [
      declaration(size, rectangle ? glsl`vec2(1.0)` : glsl`vec2(${lowerCall(glsl`textureSize(${sampler}, 0)`)}.xy)`),
      declaration(first, glsl`floor(${p}.xy * ${size} - 0.5) + 0.5`),
      jump(at, 'return', construct(node.type!, ...lookups)),
    ];
    return definition(at, 'gather', body, { returns: node.type, parameters: own });
  });
  return call(at, signature, rest);
}
