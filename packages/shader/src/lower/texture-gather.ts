// GLSL ES 3.00 cannot gather. Four lookups at the texels' centres give the same, under any filter and wrapping.
import { fail } from '../source/report.js';
import { code, literal, statement } from '../tree/build.js';
import { numeric, typeCode, typeName, type Type } from '../tree/data-types.js';
import { evaluateInteger } from '../evaluate/evaluate.js';
import { converts } from '../tree/infer.js';
import { noOverload } from '../parse/call.js';
import { print } from '../translate/print.js';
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

  const call = (callee: string, ...operands: Expression[]): string => {
    const lowered = lowerCall({ ...node, name: callee, operands: [sampler, ...operands] });
    return print([statement('expression', at, [lowered])]).text.slice(0, -1);
  };
  const write = (own: string): string => {
    const size = `vec2(${call('textureSize', ...(rectangle ? [] : [literal(at, 'int', 0)]))}.xy)`;
    const lookups = corners.map((corner, index) => {
      const moved = name.endsWith('s')
        ? `shift[${index}]`
        : `vec2(${corner})${name.endsWith('Offset') ? ' + vec2(shift)' : ''}`;
      const parts = [`(first + vec2(${moved})) / size`, ...(type.arrayed ? ['p.z'] : []), ...(shadow ? ['depth'] : [])];
      const place = code(at, numeric('float', parts.length + 1))`vec${parts.length + 1}(${parts.join(', ')})`;
      const value = rectangle ? call('texture', place) : call('textureLod', place, literal(at, 'float', 0));
      return shadow ? value : `${value}[${component}]`;
    });
    const result = typeCode(node.type!);
    return `${result} ${own}(${parameters.map(([to, word]) => `${typeCode(to)} ${word}`).join(', ')}) {
vec2 size = ${rectangle ? 'vec2(1.0)' : size}; vec2 first = floor(p.xy * size - 0.5) + 0.5;
return ${result}(${lookups.join(', ')}); }`;
  };
  return code(
    at,
    node.type,
  )`${helpers.need(`gather ${name} ${sampler.variable.glsl} ${component}`, at, write)}(${rest})`;
}
