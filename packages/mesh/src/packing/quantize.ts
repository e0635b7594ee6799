import { imageSize } from '../images/image-size.js';
import type { MeshAttribute, MeshData } from '../mesh.js';
import type { Model } from '../model.js';
import { mapValues, toFloats } from '../vertex/attribute.js';
import type { Stored } from '../write/buffers.js';
import { skinningSets } from '../write/conform-skinning.js';
import { exponential, floating, octahedral } from './filters.js';
import type { Grid } from './grids.js';

export interface Precision {
  /** Colours that were sRGB. In 8 bits of linear light, their dark shades would merge. */
  readonly fineColors: boolean;
  readonly uvBits: number;
  /** How many of those a uv may lose beyond the first repeat. */
  readonly spareUvBits: number;
  readonly normalBits: number;
  /** Whether the file is compressed, and so may use meshopt's filters. */
  readonly filters: boolean;
}

/** Up to two of `uvBits`, as long as a step stays within half a texel of every image. */
export function spareUvBitsOf({ images }: Model, uvBits: number): number {
  try {
    const side = images.reduce(
      (most, { data, mimeType }) => Math.max(most, ...(imageSize(data, mimeType) ?? [Infinity])),
      1,
    );
    return Math.min(Math.max(uvBits - 1 - Math.ceil(Math.log2(side)), 0), 2);
  } catch {
    return 0;
  }
}

/** Takes conformed geometry. The attributes of the result are `Stored`. */
export function quantize(geometry: MeshData, grid: Grid, precision: Precision): MeshData {
  const weights = quantizeWeights(geometry.attributes);
  const attributes = mapValues(geometry.attributes, (attribute, name): Stored => {
    const stored = weights.get(name) ?? quantizeAttribute(attribute, name, grid, precision);
    return attribute.location === undefined ? stored : { ...stored, location: attribute.location };
  });
  const targets = geometry.targets?.map((target) =>
    mapValues(target, (delta, name) => quantizeDelta(delta, name, grid, precision)),
  );
  return { ...geometry, attributes, ...(targets && { targets }) };
}

function quantizeAttribute(attribute: MeshAttribute, name: string, grid: Grid, precision: Precision): Stored {
  const { fineColors, uvBits, spareUvBits, normalBits, filters } = precision;
  const { size } = attribute;
  const values = toFloats(attribute);
  if (name === 'position') {
    const { origin, step, floats } = grid;
    if (floats) return filters ? exponential(values, 3, step) : attribute;
    const data = new Uint16Array(values.length);
    for (let at = 0; at < values.length; at++) {
      data[at] = Math.min(Math.max(Math.round((values[at] - origin[at % 3]) / step), 0), 0xffff);
    }
    return { data, size, scale: [step, step, step], offset: origin };
  }
  if (name === 'normal' || name === 'tangent') {
    if (filters) return octahedral(toFloats(attribute, 4), size, normalBits);
    return normalBits > 8 ? normalized(values, size, Int16Array, 32767) : normalized(values, size, Int8Array, 127);
  }
  // glTF can only rescale uvs through a texture, which a user's own shader would not see. So they keep their values.
  if (/^uv\d*$/.test(name)) {
    if (filters) return floating(values, size, 2 ** -uvBits, spareUvBits);
    return values.every((value) => value >= 0 && value <= 1) ? normalized(values, size, Uint16Array, 65535) : attribute;
  }
  if (!/^color\d*$/.test(name)) return attribute;
  if (!fineColors) return normalized(values, size, Uint8Array, 255);
  return filters ? exponential(values, size, 2 ** -12) : normalized(values, size, Uint16Array, 65535);
}

function quantizeDelta(delta: MeshAttribute, name: string, grid: Grid, precision: Precision): Stored {
  const { size } = delta;
  const inSteps = name === 'position' && !grid.floats;
  const values = inSteps ? toFloats(delta).map((value) => Math.round(value / grid.step)) : toFloats(delta);
  const bits = name === 'normal' || name === 'tangent' ? precision.normalBits - 1 : precision.uvBits;
  const step = inSteps ? 1 : name === 'position' ? grid.step : 2 ** -bits;
  return precision.filters ? exponential(values, size, step) : { data: values, size };
}

function normalized(
  values: Float32Array,
  size: number,
  Type: new (length: number) => Stored['data'],
  unit: number,
): Stored {
  const data = new Type(values.length);
  for (let at = 0; at < values.length; at++) data[at] = Math.round(values[at] * unit);
  return { data, size, normalized: true };
}

/** Bytes that sum to exactly 255: the heaviest weight takes up what rounding leaves over. */
function quantizeWeights(attributes: MeshData['attributes']): Map<string, Stored> {
  const names = skinningSets(attributes).map((set) => `weights${set}`);
  const sets = names.map((name) => normalized(toFloats(attributes[name]), 4, Uint8Array, 255));
  for (let first = 0; first < (sets[0]?.data.length ?? 0); first += 4) {
    let [total, heaviest, place] = [0, sets[0].data, first];
    for (const { data } of sets) {
      for (let at = first; at < first + 4; at++) {
        total += data[at];
        if (data[at] > heaviest[place]) [heaviest, place] = [data, at];
      }
    }
    heaviest[place] += 255 - total;
  }
  return new Map(names.map((name, set) => [name, sets[set]]));
}
