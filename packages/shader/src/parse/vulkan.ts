// What Vulkan's GLSL adds: push constants and specialisation constants.
import { convert } from '../evaluate/evaluate.js';
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { constant, declaration } from '../tree/build.js';
import { holdsSamplers, type Member, type Type } from '../tree/data-types.js';
import { noQualifiers, type Expression, type Qualifiers, type Statement, type Variable } from '../tree/tree.js';
import { allowQualifiers } from './checks.js';
import type { Parser } from './parser-state.js';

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
