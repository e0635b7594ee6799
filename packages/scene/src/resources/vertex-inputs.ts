import { fail, suggest } from '@biprism/device/backend';
import { attributeForInput } from '@biprism/mesh/internal';
import type { Geometry } from './geometry.js';
import type { Material } from './material.js';

/** What feeds a program's inputs, by their names. */
export interface VertexInputs {
  /** Equal for equal ways of reading one geometry. */
  readonly key: string;
  /** The geometry's attribute for each. A program that reads none gets one under `''`, to count the vertices by. */
  readonly attributes: Readonly<Record<string, string>>;
  readonly constants: Readonly<Record<string, readonly number[]>>;
  /** @internal The program cannot tell where in a buffer its vertices lie. */
  readonly movable: boolean;
  /** @internal */
  readonly readsPosition: boolean;
}

interface Reader {
  readonly geometry: Geometry;
  readonly attributeSet: string | undefined;
  readonly subject: string;
}

function usableNames({ geometry, attributeSet }: Reader): readonly string[] {
  const { attributes, attributeSets = {} } = geometry.data;
  if (attributeSet === undefined) return Object.keys(attributes);
  if (!Object.hasOwn(attributeSets, attributeSet)) {
    const hint = suggest(attributeSet, Object.keys(attributeSets));
    fail('geometry/attribute-set', geometry.subject, `no attribute set "${attributeSet}". ${hint}`);
  }
  return attributeSets[attributeSet].filter((name) => Object.hasOwn(attributes, name));
}

/** @internal Feeds each input of a material's program: as that maps it, else by location, name or common meaning. */
export function chooseInputs(mesh: Reader, material: Material): VertexInputs {
  const { geometry } = mesh;
  const known = geometry.knownInputs.get(mesh.attributeSet) ?? new Map<string, VertexInputs>();
  let inputs = known.get(material.inputKey);
  if (inputs) return inputs;

  const { program, attributes: mapped = {} } = material.settings;
  const { reflection } = program;
  const names = usableNames(mesh);
  const attributes: Record<string, string> = {};
  const constants: Record<string, readonly number[]> = {};
  const byName = (wanted: unknown): string | undefined => names.find((name) => name === wanted);
  for (const input of reflection.attributes) {
    const given = Object.hasOwn(mapped, input.name) ? mapped[input.name] : undefined;
    if (typeof given === 'object') {
      constants[input.name] = given;
      continue;
    }
    const located = names.find((name) => geometry.data.attributes[name].location === input.location);
    const name = given ? byName(given) : (located ?? byName(input.name) ?? byName(attributeForInput(input.name)));
    if (name === undefined) {
      const problem = `no attribute feeds the input "${input.name}" of ${program.name}`;
      const fix = `Name one, or a constant, in the attributes option of ${material.subject}.`;
      const { subject } = geometry.name ? geometry : mesh;
      fail('vertex/missing', subject, `${problem}. ${fix} ${suggest(given ?? input.name, names)}`);
    }
    attributes[input.name] = name;
  }
  const readsPosition = Object.values(attributes).includes('position');
  if (Object.keys(attributes).length === 0 && names.length > 0) attributes[''] = names[0];
  const movable = reflection.readsVertexId === false && !reflection.geometry;
  inputs = { key: JSON.stringify([attributes, constants]), attributes, constants, movable, readsPosition };
  geometry.knownInputs.set(mesh.attributeSet, known.set(material.inputKey, inputs));
  return inputs;
}
