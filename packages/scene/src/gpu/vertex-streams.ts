import type { VertexField, VertexFormat } from '@biprism/device';
import { alignUp, fail, suggest } from '@biprism/device/backend';
import type { MeshAttribute } from '@biprism/mesh';
import { attributeForInput } from '@biprism/mesh/internal';
import type { Shading } from '../batching/shading.js';
import type { Mesh } from '../graph/mesh.js';

function formatOf({ data, size, normalized, encoding }: MeshAttribute): VertexFormat {
  if (encoding === 'snorm10-10-10-2') return encoding;
  const type = data[Symbol.toStringTag];
  const kind = type[0] === 'F' ? 'float' : `${type[0] === 'U' ? 'u' : 's'}${normalized ? 'norm' : 'int'}`;
  return `${encoding ?? kind + data.BYTES_PER_ELEMENT * 8}${size > 1 ? `x${size}` : ''}` as VertexFormat;
}

const widthOf = ({ data, size, encoding }: MeshAttribute): number =>
  encoding === 'snorm10-10-10-2' ? 4 : size * data.BYTES_PER_ELEMENT;

function countOf(attribute: MeshAttribute): number {
  const { data, byteStride = widthOf(attribute), byteOffset = 0 } = attribute;
  return Math.max(0, Math.floor((data.byteLength - byteOffset - widthOf(attribute)) / byteStride) + 1);
}

function usableNames({ geometry, attributeSet }: Mesh): readonly string[] {
  const { attributes, attributeSets = {} } = geometry.data;
  if (attributeSet === undefined) return Object.keys(attributes);
  if (!Object.hasOwn(attributeSets, attributeSet)) {
    const hint = suggest(attributeSet, Object.keys(attributeSets));
    fail('geometry/attribute-set', geometry.subject, `no attribute set "${attributeSet}". ${hint}`);
  }
  return attributeSets[attributeSet].filter((name) => Object.hasOwn(attributes, name));
}

/** An attribute's name, or a constant, for each input of a program. */
export type Choices = readonly (string | readonly number[])[];

/** Feeds each input of a mesh's program: as the material maps it, else by location, name or common meaning. */
export function chooseAttributes(mesh: Mesh, { source, inputs, inputKey }: Shading): Choices {
  const { geometry, material } = mesh;
  const known = geometry.choices.get(mesh.attributeSet) ?? new Map<string, Choices>();
  let choices = known.get(inputKey);
  if (choices) return choices;

  const { attributes } = geometry.data;
  const names = usableNames(mesh);
  const mapped = new Map(Object.entries(inputs));
  const byName = (wanted: unknown): string | undefined => names.find((name) => name === wanted);
  choices = source.reflection.attributes.map((input) => {
    const given = mapped.get(input.name);
    if (typeof given === 'object') return given;
    const located = names.find((name) => attributes[name].location === input.location);
    const name = given ? byName(given) : (located ?? byName(input.name) ?? byName(attributeForInput(input.name)));
    if (name !== undefined) return name;
    const problem = `no attribute feeds the input "${input.name}" of ${source.name}`;
    const fix = `Name one, or a constant, in the attributes option of ${material.subject}.`;
    const subject = geometry.name ? geometry.subject : mesh.subject;
    return fail('vertex/missing', subject, `${problem}. ${fix} ${suggest(given ?? input.name, names)}`);
  });
  geometry.choices.set(mesh.attributeSet, known.set(inputKey, choices));
  return choices;
}

/** The attributes that a draw reads, side by side in one record. */
export interface Interleaving {
  readonly names: readonly string[];
  readonly offsets: readonly number[];
  readonly stride: number;
  readonly count: number;
}

export function planInterleaving(mesh: Mesh, choices: Choices): Interleaving {
  const { attributes } = mesh.geometry.data;
  const read = [...new Set(choices.filter((choice) => typeof choice === 'string'))].sort();
  // A program without inputs still draws as many vertices as the geometry has.
  const names = read.length > 0 ? read : usableNames(mesh).slice(0, 1);
  let stride = 0;
  const offsets = names.map((name) => {
    const offset = stride;
    stride += alignUp(widthOf(attributes[name]), 4);
    return offset;
  });
  return { names, offsets, stride, count: names.length && Math.min(...names.map((name) => countOf(attributes[name]))) };
}

export function interleave(out: Uint8Array, attributes: Record<string, MeshAttribute>, plan: Interleaving): Uint8Array {
  plan.names.forEach((name, index) => {
    const width = widthOf(attributes[name]);
    const { data, byteStride = width, byteOffset = 0 } = attributes[name];
    const unit = (width | byteStride | byteOffset | data.byteOffset) % 4 ? 1 : 4;
    const Units = unit === 4 ? Int32Array : Uint8Array;
    const source = new Units(data.buffer as ArrayBuffer, data.byteOffset, Math.floor(data.byteLength / unit));
    const target = new Units(out.buffer as ArrayBuffer);
    const [length, fromStep, toStep] = [width / unit, byteStride / unit, plan.stride / unit];
    let from = byteOffset / unit;
    let to = plan.offsets[index] / unit;
    for (let vertex = 0; vertex < plan.count; vertex++, from += fromStep, to += toStep) {
      for (let i = 0; i < length; i++) target[to + i] = source[from + i];
    }
  });
  return out;
}

interface Inputs {
  /** Equal for equal ways of reading. */
  readonly key: string;
  readonly fields: Record<string, VertexField>;
  readonly constants: Record<string, readonly number[]>;
}

/** How a program's inputs read the interleaved records. */
export function describeInputs(mesh: Mesh, { source }: Shading, choices: Choices, plan: Interleaving): Inputs {
  const fields: Record<string, VertexField> = {};
  const constants: Record<string, readonly number[]> = {};
  const addField = (input: string, name: string): void => {
    const attribute = mesh.geometry.data.attributes[name];
    const { scale, offset } = attribute;
    const decode = scale || offset ? { scale: scale ?? [], offset: offset ?? [] } : undefined;
    fields[input] = { format: formatOf(attribute), offset: plan.offsets[plan.names.indexOf(name)], decode };
  };
  choices.forEach((choice, index) => {
    const input = source.reflection.attributes[index].name;
    if (typeof choice === 'string') addField(input, choice);
    else constants[input] = choice;
  });
  if (plan.stride > 0 && Object.keys(fields).length === 0) addField('', plan.names[0]);
  return { key: JSON.stringify([fields, constants]), fields, constants };
}
