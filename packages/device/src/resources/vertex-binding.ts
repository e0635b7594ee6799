import type { AttributeBinding } from '../contract/backend-contract.js';
import type { AttributeInfo, CompiledProgram } from '../program/program.js';
import type { PlacedField } from '../state/vertex-layout.js';
import { fail, suggest } from '../support/errors.js';
import type { DeviceBuffer } from './buffer.js';

/** A field, with the buffer that it lies in. */
export interface StreamField {
  readonly field: PlacedField;
  readonly stream: number;
  readonly buffer: DeviceBuffer;
  readonly offset: number;
  readonly stride: number;
  readonly divisor: number;
}

export type Constants = Readonly<Record<string, number | ArrayLike<number>>>;

export interface MatchedAttributes {
  readonly attributes: AttributeBinding[];
  readonly used: StreamField[];
}

function findField(fields: readonly StreamField[], input: AttributeInfo, slot: number): [StreamField, number] | [] {
  for (const candidate of fields) {
    const { location, columns } = candidate.field;
    const column = input.location + slot - (location ?? NaN);
    if (column >= 0 && column < columns) return [candidate, column];
  }
  const named = fields.find(({ field }) => field.location === undefined && field.name === input.name);
  return named ? [named, slot] : [];
}

function checkField(subject: string, input: AttributeInfo, field: PlacedField, column: number): void {
  if (column >= field.columns) {
    const slots = input.columns * (input.arrayLength ?? 1);
    fail('vertex/columns', subject, `"${input.name}" takes ${slots} locations. Give its field columns: ${slots}.`);
  }
  const kind = input.scalar === 'int' ? 'sint' : 'uint';
  const { format } = field;
  if (input.scalar !== 'float' && (format.kind !== kind || format.bits === 10 || field.decode)) {
    const problem = `"${input.name}" is an ${input.scalar} input, but field "${field.name}" is ${format.name}`;
    fail('vertex/type', subject, `${problem}. Use ${kind}8, ${kind}16 or ${kind}32, with no decode.`);
  }
}

function constantColumn(
  given: number | ArrayLike<number>,
  input: AttributeInfo,
  slot: number,
  slots: number,
): number[] {
  const values = typeof given === 'number' ? [given] : Array.from(given);
  const column = slots === 1 ? values : values.slice(slot * input.rows, (slot + 1) * input.rows);
  return [0, 0, 0, 1].map((missing, component) => column[component] ?? missing);
}

/** Finds what feeds each input of a program: a field by location, else a field by name, else a constant. */
export function matchAttributes(
  subject: string,
  program: CompiledProgram,
  fields: readonly StreamField[],
  constants: Constants,
): MatchedAttributes {
  const attributes: AttributeBinding[] = [];
  const used: StreamField[] = [];
  for (const input of program.reflection.attributes) {
    const { name, scalar } = input;
    const slots = input.columns * (input.arrayLength ?? 1);
    for (let slot = 0; slot < slots; slot++) {
      const location = input.location + slot;
      const [found, column = 0] = findField(fields, input, slot);
      if (found) {
        const { field, stream, buffer, offset, stride, divisor } = found;
        checkField(subject, input, field, column);
        const { format, decode } = field;
        const fieldOffset = field.offset + column * format.size;
        const source = { stream, buffer: buffer.handle, offset, fieldOffset, stride, divisor, format, decode };
        attributes.push({ location, scalar, source });
        used.push(found);
      } else if (Object.hasOwn(constants, name)) {
        attributes.push({ location, scalar, constant: constantColumn(constants[name], input, slot, slots) });
      } else {
        const named = fields.filter(({ field }) => field.location === undefined).map(({ field }) => field.name);
        const problem = `nothing feeds the input "${name}" (location ${location}) of ${program.name}`;
        const fix = 'Add a field with that name or location, or a constant.';
        fail('vertex/missing', subject, `${problem}. ${fix} ${named.length > 0 ? suggest(name, named) : ''}`.trim());
      }
    }
  }
  return { attributes, used };
}
