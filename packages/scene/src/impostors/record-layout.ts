import { fail } from '@biprism/device/backend';
import { checkNames, describeRange, isWithin, type Range } from './checks.js';

/** One member of a record. */
export interface Field extends Range {
  /** How many numbers it has. Default 1. */
  readonly size?: number;
  /** Each number's default. Without one, a new record must give the field. */
  readonly initial?: number;
  /** One number may stand for all. */
  readonly spreads?: boolean;
}

export interface PlacedField extends Field {
  readonly name: string;
  readonly size: number;
  /** In numbers, from the start of the record. */
  readonly offset: number;
}

/** Named fields, side by side as 32-bit floats. */
export class RecordLayout {
  readonly fields: readonly PlacedField[];
  readonly names: readonly string[];
  /** The numbers in a record. */
  readonly length: number;
  readonly #draft: Float32Array;

  constructor(fields: Readonly<Record<string, Field>>) {
    let length = 0;
    this.names = Object.keys(fields);
    // One shape for all, which keeps a million writes fast.
    this.fields = Object.entries(fields).map(([name, { size = 1, initial, spreads, min, max, whole }]) => {
      length += size;
      return { name, size, offset: length - size, initial, spreads, min, max, whole };
    });
    this.length = length;
    this.#draft = new Float32Array(length);
  }

  /**
   * Writes the whole record or, on an error, nothing.
   *
   * @param fresh Fields that are left out get their defaults, rather than stay as they are.
   */
  write(subject: string, floats: Float32Array, index: number, record: object, fresh: boolean): void {
    if (typeof record !== 'object' || !record) {
      fail('item/type', subject, `item ${index} must be an object, { ${this.names.join(', ')} }, not ${record}.`);
    }
    checkNames(subject, 'field', record, this.names);
    const draft = this.#draft;
    const start = index * this.length;
    for (const field of this.fields) {
      const { name, size, offset, initial } = field;
      const given = (record as Record<string, ArrayLike<number> | number | undefined>)[name];
      for (let i = 0; i < size; i++) {
        let value: number | undefined;
        if (given === undefined) value = fresh ? initial : floats[start + offset + i];
        else if (typeof given === 'number') value = size === 1 || field.spreads ? given : undefined;
        else if (size > 1 && given?.length === size) value = given[i];
        if (!isWithin(value, field)) refuseField(subject, index, field, given);
        draft[offset + i] = value;
      }
    }
    for (let i = 0; i < draft.length; i++) floats[start + i] = draft[i];
  }

  read(floats: Float32Array, index: number): object {
    const entries = this.fields.map(({ name, size, offset }) => {
      const at = index * this.length + offset;
      return [name, size > 1 ? [...floats.subarray(at, at + size)] : floats[at]];
    });
    return Object.fromEntries(entries);
  }
}

export function refuseField(subject: string, index: number, field: PlacedField, given: unknown): never {
  const wanted = describeRange(field, field.size);
  return fail('item/value', subject, `the ${field.name} of item ${index} must be ${wanted}, but is ${String(given)}.`);
}
