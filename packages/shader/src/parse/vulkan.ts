// What Vulkan's GLSL adds: push constants, specialisation constants, and textures apart from their samplers.
import type { Token } from '../preprocess/lexer.js';
import { fail } from '../source/report.js';
import { constant, declaration, reference } from '../tree/build.js';
import { allowQualifiers } from './checks.js';
import {
  baseType,
  builtinType,
  holdsSamplers,
  numeric,
  typeName,
  type Member,
  type SamplerType,
  type Type,
} from '../tree/data-types.js';
import { convert } from '../evaluate/evaluate.js';
import type { Parser } from './parser-state.js';
import { noQualifiers, type Expression, type Qualifiers, type Statement, type Variable } from '../tree/tree.js';

/** Each member becomes a loose uniform, so that two stages may each declare their own part of the block. */
export function declarePushConstants(parser: Parser, qualifiers: Qualifiers, members: readonly Member[]): Statement[] {
  allowQualifiers(
    qualifiers,
    'push constants',
    ['uniform'],
    ['push_constant', 'std430', 'std140', 'column_major', 'row_major'],
  );
  const instance = parser.peek().kind === 'name' ? parser.next() : undefined;
  parser.expect(';');
  const variables = members.map(({ name, at, type, qualifiers: own }): Variable => {
    allowQualifiers(own, 'a push constant', ['uniform'], ['offset', 'align', 'column_major', 'row_major']);
    if (holdsSamplers(type)) fail('glsl/sampler', 'a block cannot hold a sampler', at);
    const whole = instance ? `${instance.text}.${name}` : name;
    return { kind: 'variable', name: whole, at, type, storage: 'uniform', qualifiers: noQualifiers };
  });
  if (instance) parser.declare(instance.text, { kind: 'group', at: instance, variables });
  else for (const variable of variables) parser.declare(variable.name, variable);
  return variables.map((variable) => declaration(variable));
}

/** The number that the define `CONSTANT_ID_<id>` gives. */
export function specialization(
  parser: Parser,
  id: { readonly at: Token; readonly value?: number },
): number | undefined {
  const name = `CONSTANT_ID_${id.value}`;
  const given = parser.file.defines[name];
  if (given === undefined) return undefined;
  const value = given === 'true' || given === 'false' ? Number(given === 'true') : Number(given);
  return Number.isFinite(value) ? value : fail('glsl/not-constant', `the define ${name} must be a number`, id.at);
}

/** A specialisation constant keeps its default, unless a define gives another. */
export function specialize(
  parser: Parser,
  { layout, words }: Qualifiers,
  type: Type,
  given?: Expression,
): Expression | undefined {
  const id = layout.get('constant_id');
  if (!id || !given) return given;
  if (!words.has('const') || type.kind !== 'numeric' || type.rows > 1)
    fail('glsl/qualifier', "'constant_id' applies only to a constant scalar", id.at);
  const value = specialization(parser, id);
  return value === undefined ? given : constant(given.at, type, convert([value], type));
}

/** `sampler2D(image, linear)` names a combined uniform of its own. The linker settles that uniform's name. */
export function combineSampler(
  parser: Parser,
  at: Token,
  type: SamplerType,
  operands: readonly Expression[],
): Expression {
  const [image, state] = operands.map((operand) => (operand.type?.kind === 'sampler' ? operand.type : undefined));
  const fits =
    operands.length === 2 &&
    image?.part === 'texture' &&
    state?.part === 'sampler' &&
    image.name.replace('texture', 'sampler') === type.name.replace('Shadow', '');
  if (!fits) fail('glsl/sampler', `${typeName(type)} can be made only from a texture of its kind and a sampler`, at);
  const roots = operands.map((operand) => {
    const root = operand.kind === 'index' ? operand.operands[0] : operand;
    if (root.kind === 'variable' && root.variable.storage === 'uniform') return root.variable;
    return fail('unsupported/feature', 'a texture and a sampler can be combined only as uniforms', operand.at, [
      `combine them first, and pass the ${typeName(type)}`,
    ]);
  });
  const indexed = operands.filter(({ kind }) => kind === 'index');
  if (indexed.length > 1) return combineArrays(parser, at, type, roots, indexed);
  const array = indexed[0]?.operands[0].type;
  const whole = reference(
    at,
    pairOf(parser, at, roots[0].name, roots[1].name, array?.kind === 'array' ? { ...array, element: type } : type),
  );
  return array ? { kind: 'index', at, type, operands: [whole, indexed[0].operands[1]] } : whole;
}

/** Two arrays give one, with the samplers of each texture side by side. */
function combineArrays(
  parser: Parser,
  at: Token,
  type: SamplerType,
  roots: readonly Variable[],
  indexed: readonly Expression[],
): Expression {
  const int = numeric('int');
  const [images, states] = roots.map((root) => (root.type.kind === 'array' ? root.type.length : 1));
  const [image, state] = indexed.map(({ operands }): Expression => ({
    kind: 'construct',
    at,
    type: int,
    operands: [operands[1]],
  }));
  const row: Expression = {
    kind: 'binary',
    at,
    type: int,
    operator: '*',
    operands: [image, constant(at, int, [states])],
  };
  const index: Expression = { kind: 'binary', at, type: int, operator: '+', operands: [row, state] };
  const pair = pairOf(parser, at, roots[0].name, roots[1].name, {
    kind: 'array',
    element: type,
    length: images * states,
  });
  return { kind: 'index', at, type, operands: [reference(at, pair), index] };
}

/** A texture that is fetched or measured needs no sampler. */
export function withoutSampler(parser: Parser, texture: Expression): Expression {
  const { at, type } = texture;
  const root = texture.kind === 'index' ? texture.operands[0] : texture;
  if (type?.kind !== 'sampler' || type.part !== 'texture' || root.kind !== 'variable') return texture;
  if (root.variable.storage !== 'uniform') fail('unsupported/feature', 'a texture can be read only as a uniform', at);
  const combined = builtinType(type.name.replace('texture', 'sampler'))!;
  const array = root.variable.type.kind === 'array' && { ...root.variable.type, element: combined };
  const whole = reference(at, pairOf(parser, at as Token, root.variable.name, '', array || combined));
  return array ? { ...texture, type: combined, operands: [whole, texture.operands[1]] } : whole;
}

function pairOf(parser: Parser, at: Token, texture: string, sampler: string, type: Type): Variable {
  if (type.kind === 'array' && type.length === 0)
    fail('unsupported/feature', 'an array of textures or samplers needs a size', at);
  const name = sampler ? `${texture}_${sampler}` : texture;
  const key = `${name} ${typeName(baseType(type))}`;
  if (!parser.builtins.has(key)) {
    parser.builtins.set(key, {
      kind: 'variable',
      name,
      at,
      type,
      storage: 'uniform',
      qualifiers: noQualifiers,
      texture,
    });
  }
  return parser.builtins.get(key)!;
}
