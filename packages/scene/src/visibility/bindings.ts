import type { BlockBuffer } from '../resources/block-buffer.js';
import type { Material } from '../resources/material.js';
import { Resource } from '../resources/resource.js';
import type { Texture } from '../resources/texture.js';
import type { UniformSet } from '../resources/uniform-set.js';
import type { Variant } from './variant.js';

/** A variant, and the values that a draw of it takes as uniforms. Equal keys stand for equal ones. */
export interface Bindings {
  readonly key: string;
  readonly variant: Variant;
  /** The one that it was made for. In a batch, others with equal values may be there in its place. */
  readonly material: Material;
  readonly resources: readonly { readonly name: string; readonly value: Texture | BlockBuffer }[];
  /** Those with numbers that the records do not carry. */
  readonly sets: readonly UniformSet[];
}

export function bindingsOf(variant: Variant, material: Material, own?: UniformSet): Bindings {
  const resources = [];
  const sets: UniformSet[] = [];
  for (const set of own ? [material.uniforms, own] : [material.uniforms]) {
    for (const { name, value } of set.entries) {
      if (value instanceof Resource) {
        if (set === own || !own?.has(name)) resources.push({ name, value });
      } else if (!variant.carried.has(name) && !sets.includes(set)) sets.push(set);
    }
  }
  resources.sort((a, b) => (a.name < b.name ? -1 : 1));
  const key = `${variant.id}/${resources.map(({ value }) => value.id).join()}/${sets.map(({ id }) => id).join()}`;
  return { key, variant, material, resources, sets };
}

/** Whether the records carry all of a mesh's own values, so that they add nothing to its material's bindings. */
export function carriesAll({ carried }: Variant, { entries }: UniformSet): boolean {
  for (let i = 0; i < entries.length; i++) {
    if (entries[i].value instanceof Resource || !carried.has(entries[i].name)) return false;
  }
  return true;
}
