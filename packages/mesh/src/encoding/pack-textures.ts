import { mapTextures } from '../formats/gltf/names.js';
import { MeshError } from '../io/mesh-error.js';
import type { Model, ModelMaterial, ModelTexture } from '../model.js';
import { checkOptions, packImage, type PackedImage, type PackTexturesOptions } from './pack-image.js';
import type { TextureRole } from './quality.js';

/** What `packTextures` gives. */
export interface PackedTextures {
  readonly model: Model;
  /** Each image that a material uses, unless nothing was asked for, and whether it only stands in for another, and so takes no GPU memory. */
  readonly images: readonly (PackedImage & { readonly isFallback: boolean })[];
  /** The model's own warnings are not repeated. */
  readonly warnings: readonly string[];
}

/** One way in which an image is used. An image that serves in two ways may become two. */
interface Use {
  readonly source: number;
  readonly role: TextureRole;
  readonly isFallback: boolean;
  nearest: boolean;
  /** Its index afterwards. */
  result: number;
}

/** By glTF's names for the maps, those of extensions included. */
function roleOf(key: string): TextureRole {
  if (/(color|^diffuse|^emissive|^specularGlossiness)Texture$/i.test(key)) return 'color';
  return /normalTexture$/i.test(key) ? 'normal' : 'data';
}

/** For each image, the first with the same bytes. Exporters often write one for both roughness and occlusion. */
function firstCopies({ images }: Model): number[] {
  return images.map((image, index) =>
    'extras' in image || 'extensions' in image
      ? index
      : images.findIndex(({ data }) => data.length === image.data.length && Buffer.compare(data, image.data) === 0),
  );
}

/** Calls `visit` for each use of an image, and gives the materials with the indices that it returns. */
function mapImages(
  materials: readonly ModelMaterial[],
  visit: (image: number, role: TextureRole, isFallback: boolean, texture: ModelTexture) => number,
): ModelMaterial[] {
  const change = (texture: ModelTexture, key: string): ModelTexture => ({
    ...texture,
    image: visit(texture.image, roleOf(key), false, texture),
    ...(texture.fallbackImage !== undefined && {
      fallbackImage: visit(texture.fallbackImage, roleOf(key), true, texture),
    }),
  });
  return materials.map((material) => ({
    ...(mapTextures({ material }, change).material as ModelMaterial),
    ...(material.extensions && { extensions: mapTextures(material.extensions, change) }),
  }));
}

/**
 * Shrinks and encodes a model's images, in Node, each as `packImage` does for its role in the materials. One that cannot
 * be decoded stays as it is, with a warning.
 *
 * @example
 * const { model } = await packTextures(await loadModelFile('ship.gltf'), { format: 'ktx2', maxSize: 2048 });
 * const { glb } = await packModel(model);
 */
export async function packTextures(model: Model, options: PackTexturesOptions = {}): Promise<PackedTextures> {
  checkOptions('packTextures', options);
  if ((options.format ?? 'keep') === 'keep' && !options.maxSize) return { model, images: [], warnings: [] };
  const uses = new Map<string, Use>();
  const firsts = firstCopies(model);
  const notes: string[] = [];
  const nameOf = (image: number): string => model.images[image].name || `image ${image}`;
  const useOf = (image: number, role: TextureRole, isFallback: boolean): Use => {
    const source = firsts[image];
    if (source !== image)
      notes.push(`the image "${nameOf(image)}" is a copy of "${nameOf(source)}", which replaces it.`);
    const key = `${source} ${role} ${isFallback}`;
    if (!uses.has(key)) uses.set(key, { source, role, isFallback, nearest: false, result: source });
    return uses.get(key)!;
  };
  mapImages(model.materials, (source, role, isFallback, { magFilter }) => {
    useOf(source, role, isFallback).nearest ||= magFilter === 'nearest';
    return source;
  });

  const list = [...uses.values()];
  const shares = list.map(() => 0);
  // One failure stops the others too.
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, options.signal ?? stop.signal]);
  const pack = ({ source, role, isFallback, nearest }: Use, index: number): Promise<PackedImage | string> => {
    const onProgress = (share: number): void => {
      shares[index] = share;
      options.onProgress?.(shares.reduce((sum, each) => sum + each) / shares.length);
    };
    const name = nameOf(source);
    const format = isFallback ? 'keep' : options.format;
    return packImage(
      { ...model.images[source], name },
      { ...options, format, role, nearest, signal, onProgress },
    ).catch((error: unknown) => {
      if (!(error instanceof MeshError)) throw error;
      onProgress(1);
      return `the image "${name}" stays as it is: ${error.reason}`;
    });
  };
  const results = await Promise.all(list.map(pack)).finally(() => stop.abort());

  // Each image keeps its index for its first use, as an unknown extension may count them.
  const images = [...model.images];
  const places = new Map<number, number[]>();
  const reports: PackedTextures['images'][number][] = [];
  results.forEach((packed, index) => {
    const use = list[index];
    const source = model.images[use.source];
    const image = typeof packed === 'string' ? source : { ...packed.image, name: source.name && packed.image.name };
    const taken = places.get(use.source) ?? [];
    const twin = taken.find((place) => Buffer.compare(images[place].data, image.data) === 0);
    use.result = twin ?? (taken.length > 0 ? images.length : use.source);
    if (twin !== undefined) return;
    images[use.result] = image;
    places.set(use.source, [...taken, use.result]);
    if (typeof packed !== 'string') reports.push({ ...packed, isFallback: use.isFallback });
  });
  const materials = mapImages(model.materials, (source, role, isFallback) => useOf(source, role, isFallback).result);
  const warnings = new Set([
    ...notes,
    ...results.flatMap((packed) => (typeof packed === 'string' ? packed : packed.warnings)),
  ]);
  return { model: { ...model, materials, images }, images: reports, warnings: [...warnings] };
}
