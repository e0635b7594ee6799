import { fail } from '@biprism/device/backend';
import type { BlinnPhongOptions, MetallicRoughnessOptions } from '../materials/plain.js';
import { Texture } from '../index.js';
import { checkNumber } from './checks.js';
import { RecordLayout } from './record-layout.js';

/**
 * The options of a ready material. With `metallic` or `roughness` it is lit as a `MetallicRoughnessMaterial`, with
 * `specular` or `shininess` as a `BlinnPhongMaterial`, and else as a `LambertMaterial`.
 */
export type PaletteEntry =
  | Pick<BlinnPhongOptions, 'color' | 'emissive' | 'specular' | 'shininess'>
  | Pick<MetallicRoughnessOptions, 'color' | 'emissive' | 'metallic' | 'roughness'>;

// As glsl/impostors/solid.glsl reads them. Every device has textures of 2,048 texels each way.
const entriesPerRow = 512;
const texelsPerEntry = 3;
const maxEntries = 1_048_576;

const layout = /* @__PURE__ */ new RecordLayout({
  color: { size: 3, initial: 1 },
  metallic: { initial: 0, min: 0, max: 1 },
  emissive: { size: 3, initial: 0 },
  roughness: { initial: 0.5, min: 0, max: 1 },
  specular: { size: 3, initial: 0.25 },
  shininess: { initial: 32, min: 0 },
});

/**
 * The materials that spheres and cylinders choose from by index: up to 1,048,576. Sets may share one.
 *
 * @example
 * const palette = new Palette([{ color: [0.8, 0.1, 0.1] }, { metallic: 1, roughness: 0.3 }]);
 * palette.set(0, { color: [0.1, 0.1, 0.8], shininess: 60 });
 */
export class Palette {
  readonly length: number;
  /** @internal A uniform block would end at a few hundred. */
  readonly texture: Texture;
  readonly #texels: Float32Array;

  constructor(entries: readonly PaletteEntry[]) {
    if (!Array.isArray(entries)) fail('item/type', 'Palette', 'it takes a list, such as [{ color: [1, 0, 0] }].');
    const range = { min: 1, max: maxEntries };
    this.length = checkNumber('Palette', 'the number of entries', entries.length, range);
    const width = Math.min(this.length, entriesPerRow) * texelsPerEntry;
    const height = Math.ceil(this.length / entriesPerRow);
    const data = (this.#texels = new Float32Array(4 * width * height));
    const sampler = { filter: 'nearest' } as const;
    this.texture = new Texture({ name: 'palette', format: 'rgba32float', width, height, data, sampler });
    for (let index = 0; index < this.length; index++) this.set(index, entries[index]);
  }

  /** Replaces an entry. */
  set(index: number, entry: PaletteEntry): this {
    checkNumber('Palette', 'the index', index, { min: 0, max: this.length - 1, whole: true });
    const { metallic, roughness, specular, shininess }: BlinnPhongOptions & MetallicRoughnessOptions = entry ?? {};
    const physical = (metallic ?? roughness) !== undefined;
    const shiny = (specular ?? shininess) !== undefined;
    if (physical && shiny) {
      const fix = 'Give either metallic and roughness, or specular and shininess.';
      fail('item/value', 'Palette', `item ${index} mixes two kinds of material. ${fix}`);
    }
    const texels = this.#texels;
    const at = index * layout.length;
    layout.write('Palette', texels, index, entry, true);
    // The last texel holds the finish of either kind, and the first one's alpha says which.
    if (physical) texels.set([texels[at + 3], texels[at + 7]], at + 8);
    else if (!shiny) texels.fill(0, at + 8, at + 11);
    texels[at + 3] = Number(physical);
    this.texture.update();
    return this;
  }
}
