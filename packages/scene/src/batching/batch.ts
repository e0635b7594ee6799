import type { Placement } from '../gpu/placement.js';
import type { Mesh } from '../graph/mesh.js';
import type { Geometry } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import { Texture } from '../resources/texture.js';
import type { UniformSet } from '../resources/uniform-set.js';
import { grown } from './grown.js';
import { transformSlots } from './instance-code.js';
import type { Shading } from './shading.js';

/** The values that a draw takes as uniforms. Equal keys stand for equal values. */
export interface Look {
  key: string;
  readonly textures: { readonly name: string; readonly value: Texture }[];
  /** Those with numbers that the records do not carry. */
  readonly sets: UniformSet[];
}

export function lookOf({ carried }: Shading, material: Material, own: UniformSet | undefined): Look {
  const look: Look = { key: '', textures: [], sets: [] };
  for (const set of own ? [material.uniforms, own] : [material.uniforms]) {
    for (const { name, value } of set.entries) {
      if (value instanceof Texture) {
        if (set === own || !own?.has(name)) look.textures.push({ name, value });
      } else if (!carried.has(name) && !look.sets.includes(set)) look.sets.push(set);
    }
  }
  look.textures.sort((a, b) => (a.name < b.name ? -1 : 1));
  look.key = `${look.textures.map(({ value }) => value.id).join()}/${look.sets.map(({ id }) => id).join()}`;
  return look;
}

/** A mesh, at one level of detail, in a batch. */
export interface Member {
  readonly mesh: Mesh;
  readonly material: Material;
  readonly batch: Batch;
  index: number;
  /** That of its level. */
  error: number;
}

/** What the meshes of a batch have in common. */
export interface BatchTraits {
  readonly shading: Shading;
  readonly look: Look;
  readonly geometry: Geometry;
  readonly attributeSet: string | undefined;
  readonly drawOrder: number;
  readonly layers: number;
  readonly mirrored: boolean;
  /** Which bit of a mesh's visibility shows it here. */
  readonly level: number;
  /** 0 for the geometry's own commands, else one of its `lods`, from 1. */
  readonly lod: number;
}

const word = /* @__PURE__ */ new Int32Array(1);
const float = /* @__PURE__ */ new Float32Array(word.buffer);
const none = /* @__PURE__ */ new Int32Array(0);

/** Meshes that one instanced draw can show. Adding and removing take the same time however many there are. */
export class Batch {
  readonly members: Member[] = [];
  /** For each member: its node's id, and the words of its record after the transform. */
  ids = none;
  values = none;
  readonly valueWords: number;
  readonly blended: boolean;
  /** Where the renderer that drew it last keeps its geometry. */
  placement: Placement | undefined;

  constructor(
    readonly key: string,
    readonly traits: BatchTraits,
  ) {
    const { instanced, state } = traits.shading;
    this.valueWords = instanced ? 4 * (instanced.slots - transformSlots) : 0;
    this.blended = !!state.blend;
  }

  add(mesh: Mesh, material: Material): Member {
    const member = { mesh, material, batch: this, index: this.members.length, error: 0 };
    const count = this.members.push(member);
    this.ids = grown(this.ids, count);
    this.values = grown(this.values, count * this.valueWords);
    this.ids[member.index] = mesh.id;
    return member;
  }

  remove({ index }: Member): void {
    const last = this.members.pop()!;
    if (last.index === index) return;
    const size = this.valueWords;
    this.ids[index] = this.ids[last.index];
    this.values.copyWithin(index * size, last.index * size, (last.index + 1) * size);
    this.members[(last.index = index)] = last;
  }

  readValues({ mesh, material, index }: Member): void {
    const uniforms = this.traits.shading.instanced?.values;
    for (let i = 0, at = index * this.valueWords; uniforms && i < uniforms.length; i++) {
      const { name, scalar, columns, rows } = uniforms[i];
      const numbers = (mesh.ownUniforms?.peek(name) ?? material.uniforms.peek(name)) as Float64Array;
      for (let part = 0; part < columns * rows; part++) {
        if (scalar === 'float') float[0] = numbers[part];
        else word[0] = scalar === 'bool' ? Number(!!numbers[part]) : numbers[part];
        this.values[at++] = word[0];
      }
    }
  }
}

/** The dearest change of state comes first, so it happens least often. */
export function compareBatches(first: Batch, second: Batch): number {
  const a = first.traits;
  const b = second.traits;
  return (
    a.drawOrder - b.drawOrder ||
    Number(first.blended) - Number(second.blended) ||
    a.shading.programId - b.shading.programId ||
    a.shading.id - b.shading.id ||
    Number(a.mirrored) - Number(b.mirrored) ||
    (a.look.key === b.look.key ? 0 : a.look.key < b.look.key ? -1 : 1) ||
    a.geometry.id - b.geometry.id ||
    (first.key === second.key ? 0 : first.key < second.key ? -1 : 1)
  );
}
