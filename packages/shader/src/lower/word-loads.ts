// Reads values of any type from memory that a target can reach only as 32-bit words.
import { fieldsOf, roundUp, sizeOf } from '../link/std140.js';
import { offsetOf, strideOf } from '../link/std430.js';
import { quote } from '../parse/quote.js';
import type { Span } from '../source/source-text.js';
import {
  binary,
  call,
  construct,
  converted,
  definition,
  jump,
  literal,
  parameterOf,
  returnArray,
  use,
} from '../tree/build.js';
import {
  holdsNumbers,
  numeric,
  range,
  type Member,
  type NumericType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import type { Expression, Signature } from '../tree/tree.js';
import type { Rewrite } from '../tree/walk.js';
import type { Helpers } from './helpers.js';

/** In words. */
export interface Layout {
  member(struct: StructType, member: Member): number;
  stride(element: Type): number;
  component(type: NumericType, column: number, row: number): number;
}

export const std430: Layout = {
  member: offsetOf,
  stride: strideOf,
  component: ({ scalar, rows }, column, row) => column * strideOf(numeric(scalar, rows)) + row,
};

export const std140 = (rowMajor: boolean): Layout => ({
  member: (struct, { name }) => fieldsOf(struct, rowMajor).find((one) => one.name === name)!.offset / 4,
  stride: (element) => roundUp(sizeOf(element, rowMajor), 16) / 4,
  component: ({ columns }, column, row) => (rowMajor && columns > 1 ? 4 * row + column : 4 * column + row),
});

const fromWord = { float: 'uintBitsToFloat', int: 'int', uint: 'uint', bool: 'bool' };
const uint = numeric('uint');

function plus(place: Expression, words: number): Expression {
  if (place.kind === 'literal') return { ...place, value: place.value + words };
  return words === 0 ? place : binary('+', place, literal(place.at, 'uint', words));
}

export class WordLoader {
  /** @param read Gives the word at a `uint`. */
  constructor(
    private readonly helpers: Helpers,
    private readonly read: Signature,
    private readonly layout: Layout,
  ) {}

  /** The first word of a member or of an array's element, given that of what holds it. */
  step(outer: Expression, node: Expression, rewrite: Rewrite): Expression {
    const [base, index] = node.operands;
    return node.kind === 'member'
      ? plus(outer, this.layout.member(base.type as StructType, node.member))
      : this.element(outer, node.type!, rewrite(index));
  }

  element(array: Expression, type: Type, index: Expression): Expression {
    const stride = this.layout.stride(type);
    if (index.kind === 'literal') return plus(array, index.value * stride);
    const count = converted(index, uint);
    const within = stride === 1 ? count : binary('*', count, literal(index.at, 'uint', stride));
    return array.kind === 'literal' && array.value === 0 ? within : binary('+', array, within);
  }

  load(type: Type, place: Expression, at: Span = place.at): Expression {
    if (type.kind === 'numeric' && type.rows === 1) {
      const word = call(at, this.read, [place]);
      return type === uint ? word : quote(at).expression`${fromWord[type.scalar]}(${word})`;
    }
    return call(at, this.loader(type, at), [place]);
  }

  private loader(type: Type, at: Span): Signature {
    return this.helpers.need(['load', this.read, type], () => {
      const first = parameterOf(at, 'at', uint);
      const more = { returns: type, parameters: [first] };
      if (type.kind === 'array') {
        const valueAt = (index: Expression): Expression =>
          this.load(type.element, this.element(use(first), type.element, index));
        return definition(at, 'load', returnArray(at, type, valueAt), more);
      }
      const parts = this.partsOf(type).map(([part, offset]) => this.load(part, plus(use(first), offset)));
      return definition(at, 'load', [jump(at, 'return', construct(type, ...parts))], more);
    });
  }

  private partsOf(type: Type): [Type, number][] {
    const { layout } = this;
    if (type.kind === 'struct') {
      const members = type.members.filter((member) => holdsNumbers(member.type));
      return members.map((member) => [member.type, layout.member(type, member)]);
    }
    const { scalar, columns, rows } = type as NumericType;
    return range(columns * rows).map((cell) => [
      numeric(scalar),
      layout.component(type as NumericType, Math.floor(cell / rows), cell % rows),
    ]);
  }
}
