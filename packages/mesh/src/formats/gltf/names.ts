// glTF's words for things, used in both directions.
import type { Primitive } from '../../mesh.js';
import type { TextureWrap } from '../../model.js';
import { mapValues } from '../../vertex/attribute.js';

/** By glTF mode. */
export const primitives: readonly Primitive[] = [
  'points',
  'lines',
  'line-loop',
  'line-strip',
  'triangles',
  'triangle-strip',
  'triangle-fan',
];

export const wraps: Record<TextureWrap, number> = { repeat: 10497, clamp: 33071, mirror: 33648 };

/** By the filter within a level, then between levels. */
export const filters = {
  nearest: { none: 9728, nearest: 9984, linear: 9986 },
  linear: { none: 9729, nearest: 9985, linear: 9987 },
};

export const interpolations = { step: 'STEP', linear: 'LINEAR', cubic: 'CUBICSPLINE' } as const;

/** The extension that a texture needs for an image of each type that glTF's core lacks. */
export const imageExtensions: Record<string, string> = {
  'image/webp': 'EXT_texture_webp',
  'image/avif': 'EXT_texture_avif',
  'image/ktx2': 'KHR_texture_basisu',
};

export const glbMagic = 0x46546c67;
export const jsonChunk = 0x4e4f534a;
export const binaryChunk = 0x004e4942;

const sets = { uv: 'TEXCOORD', color: 'COLOR', joints: 'JOINTS', weights: 'WEIGHTS' };

export function keyOf<K extends string>(record: Readonly<Record<K, unknown>>, value: unknown): K | undefined {
  return (Object.keys(record) as K[]).find((key) => record[key] === value);
}

export function semanticOf(name: string): string {
  if (/^(position|normal|tangent)$/.test(name)) return name.toUpperCase();
  const [, set, index] = /^(uv|color|joints|weights)([1-9]\d*)?$/.exec(name) ?? [];
  if (set) return `${sets[set as keyof typeof sets]}_${index ?? 0}`;
  return `_${name === name.toLowerCase() ? name.toUpperCase() : name}`;
}

export function attributeName(semantic: string): string {
  const [, word, index] = /^([A-Z]+)_(\d+)$/.exec(semantic) ?? [];
  const set = keyOf(sets, word);
  if (set) return index === '0' ? set : set + index;
  const name = semantic === semantic.toUpperCase() ? semantic.toLowerCase() : semantic;
  // An application's own `_COLOR` must not take the place of `COLOR_0`.
  return name.startsWith('_') && semanticOf(name.slice(1)).startsWith('_') ? name.slice(1) : name;
}

/** Changes each texture in a material's extensions. By the extensions' rule, a texture's key ends in "Texture". */
export function mapTextures<T>(
  extensions: Readonly<Record<string, unknown>>,
  change: (texture: T) => unknown,
): Record<string, unknown> {
  return mapValues(extensions, (extension) =>
    mapValues((extension ?? {}) as Record<string, unknown>, (value, key) =>
      key.endsWith('Texture') && value ? change(value as T) : value,
    ),
  );
}
