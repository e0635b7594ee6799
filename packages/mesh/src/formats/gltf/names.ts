// glTF's words for things, used in both directions.
import type { Primitive } from '../../mesh.js';
import type { ModelMaterial, ModelTexture, TextureWrap } from '../../model.js';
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

/** By `componentType`, from 5120 on. */
export const componentTypes = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array];

export const componentCounts: Record<string, number> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};

export const wraps: Record<TextureWrap, number> = { repeat: 10497, clamp: 33071, mirror: 33648 };

/** By the filter within a level, then between levels. */
export const filters = {
  nearest: { none: 9728, nearest: 9984, linear: 9986 },
  linear: { none: 9729, nearest: 9985, linear: 9987 },
};

export const interpolations = { step: 'STEP', linear: 'LINEAR', cubic: 'CUBICSPLINE' } as const;

/** The extension that a texture needs for an image of each type that glTF's core lacks, the preferred first. */
export const imageExtensions: Record<string, string> = {
  'image/ktx2': 'KHR_texture_basisu',
  'image/avif': 'EXT_texture_avif',
  'image/webp': 'EXT_texture_webp',
};

export function isWritableImage(mimeType: string): boolean {
  return mimeType === 'image/png' || mimeType === 'image/jpeg' || mimeType in imageExtensions;
}

export const glbMagic = 0x46546c67;
export const jsonChunk = 0x4e4f534a;
export const binaryChunk = 0x004e4942;

const sets = { uv: 'TEXCOORD', color: 'COLOR', joints: 'JOINTS', weights: 'WEIGHTS' };

export function keyOf<K extends string>(record: Readonly<Record<K, unknown>>, value: unknown): K | undefined {
  return (Object.keys(record) as K[]).find((key) => record[key] === value);
}

const usualSemantics = new Map(
  Object.entries({ position: 'POSITION', normal: 'NORMAL', tangent: 'TANGENT', uv: 'TEXCOORD_0' }),
);
const usualNames = new Map([...usualSemantics].map(([name, semantic]) => [semantic, name]));

export function semanticOf(name: string): string {
  const usual = usualSemantics.get(name);
  if (usual) return usual;
  const [, set, index] = /^(uv|color|joints|weights)([1-9]\d*)?$/.exec(name) ?? [];
  if (set) return `${sets[set as keyof typeof sets]}_${index ?? 0}`;
  // An extension's own, such as `KHR_gaussian_splatting:SCALE`.
  if (/^[A-Z]+_\w+:\w+$/.test(name)) return name;
  if (name.startsWith('_') && !semanticOf(name.slice(1)).startsWith('_')) return name.toUpperCase();
  return `_${name === name.toLowerCase() ? name.toUpperCase() : name}`;
}

export function attributeName(semantic: string): string {
  const usual = usualNames.get(semantic);
  if (usual) return usual;
  const [, word, index] = /^([A-Z]+)_(\d+)$/.exec(semantic) ?? [];
  const set = keyOf(sets, word);
  if (set) return index === '0' ? set : set + index;
  const name = semantic === semantic.toUpperCase() ? semantic.toLowerCase() : semantic;
  // An application's own `_COLOR` must not take the place of `COLOR_0`.
  return name.startsWith('_') && semanticOf(name.slice(1)).startsWith('_') ? name.slice(1) : name;
}

const transforms = /^(translation|rotation|scale)$/;

export function instanceSemantic(name: string): string {
  return transforms.test(name) ? name.toUpperCase() : name;
}

/** An instance's own attributes keep their names, such as `_ID`. */
export function instanceName(semantic: string): string {
  return transforms.test(semantic.toLowerCase()) ? semantic.toLowerCase() : semantic;
}

/** Visits each extension at any depth of some JSON, with the `extensions` object that holds it. */
export function forEachExtension(
  value: unknown,
  visit: (name: string, holder: Record<string, unknown>) => unknown,
): void {
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && typeof value[at] !== 'number'; at++) forEachExtension(value[at], visit);
    return;
  }
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (typeof member !== 'object' || member === null || key === 'extras') continue;
    if (key === 'extensions') for (const name in member) visit(name, member as Record<string, unknown>);
    forEachExtension(member, visit);
  }
}

/** Every texture of a material, those of its extensions included. */
export function texturesOf(material: ModelMaterial | undefined): ModelTexture[] {
  return [material, ...Object.values(material?.extensions ?? {})]
    .flatMap((holder) => Object.entries(holder ?? {}))
    .flatMap(([key, value]) => (isTexture(key, value) ? [value as ModelTexture] : []));
}

/** By the extensions' rule, a texture's key ends in "Texture". */
function isTexture(key: string, value: unknown): boolean {
  return key.endsWith('Texture') && typeof value === 'object' && !!value && ('index' in value || 'image' in value);
}

/** Changes each texture in a material's extensions. */
export function mapTextures<T>(
  extensions: Readonly<Record<string, unknown>>,
  change: (texture: T, key: string) => unknown,
): Record<string, unknown> {
  return mapValues(extensions, (extension) =>
    mapValues((extension ?? {}) as Record<string, unknown>, (value, key) =>
      isTexture(key, value) ? change(value as T, key) : value,
    ),
  );
}
