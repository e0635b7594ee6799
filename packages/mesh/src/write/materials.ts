import { detailsOf, pieceOf } from '../formats/gltf/annotations.js';
import { filters, imageExtensions, isWritableImage, mapTextures, wraps } from '../formats/gltf/names.js';
import type { Model, ModelTexture } from '../model.js';
import { labelsOf, unless, type Draft, type Json } from './draft.js';

/** What readers choose for a texture with no sampler. */
const usualSampler = { magFilter: filters.linear.none, minFilter: filters.linear.linear };

export function writeMaterials(draft: Draft, model: Model): void {
  const textureOf = textureWriter(draft, model);
  for (const texture of detailsOf(model).textures ?? []) draft.seed('textures', textureOf(texture) ?? {});
  const write = (use: ModelTexture | undefined, strengthKey = 'scale'): Json | undefined => {
    const texture = use && textureOf(use);
    if (!texture) return undefined;
    return {
      index: draft.share('textures', texture),
      texCoord: use.uvSet || undefined,
      [strengthKey]: unless(use.strength, 1),
      ...pieceOf(use, 'info'),
      ...labelsOf(use, { KHR_texture_transform: transformOf(use) }),
    };
  };
  const plain = (texture: ModelTexture | undefined): Json | undefined => write(texture && { ...texture, strength: 1 });
  const pointers = model.clips.flatMap(({ pointers = [] }) => pointers.map(({ pointer }) => pointer));

  model.materials.forEach((material, index) => {
    const extensions = mapTextures<ModelTexture>(material.extensions ?? {}, (texture) => write(texture));
    if (material.unlit) extensions.KHR_materials_unlit = {};
    const pbr = {
      baseColorFactor: unless(material.baseColor, [1, 1, 1, 1]),
      baseColorTexture: plain(material.baseColorTexture),
      metallicFactor: unless(material.metallic, 1),
      roughnessFactor: unless(material.roughness, 1),
      metallicRoughnessTexture: plain(material.metallicRoughnessTexture),
      ...pieceOf(material, 'pbr'),
    };
    // A pointer may change a default value, but not one whose object is missing.
    const animated = pointers.some((pointer) => pointer.startsWith(`/materials/${index}/pbr`));
    draft.add('materials', {
      ...labelsOf(material, extensions),
      pbrMetallicRoughness: animated ? pbr : unless(pbr, {}),
      normalTexture: write(material.normalTexture),
      occlusionTexture: write(material.occlusionTexture, 'strength'),
      emissiveTexture: plain(material.emissiveTexture),
      emissiveFactor: unless(material.emissive, [0, 0, 0]),
      alphaMode: unless(material.alphaMode.toUpperCase(), 'OPAQUE'),
      alphaCutoff: material.alphaMode === 'mask' ? unless(material.alphaCutoff, 0.5) : undefined,
      doubleSided: material.doubleSided || undefined,
    });
  });
}

/** Gives a function that writes a texture's images and sampler, and describes it. One with no image is left out. */
function textureWriter(draft: Draft, model: Model): (use: ModelTexture) => Json | undefined {
  const { images } = model;
  const places = new Map<number, number>();
  const canWrite = (index: number | undefined): index is number => isWritableImage(images[index ?? -1]?.mimeType ?? '');
  const placeOf = (index: number): number => {
    const image = images[index];
    if (!places.has(index)) {
      const name = pieceOf(image, 'image')?.name ?? image.name.replace(/\.(png|jpe?g|webp|avif|ktx2)$/i, '');
      const bufferView = draft.buffers.image(image.data);
      places.set(index, draft.add('images', { ...labelsOf({ ...image, name }), mimeType: image.mimeType, bufferView }));
    }
    return places.get(index) as number;
  };
  // An unknown extension may count the images.
  if (detailsOf(model).unknown) [...images.keys()].filter(canWrite).forEach(placeOf);

  return (use) => {
    const extensions: Json = {};
    let source: number | undefined;
    // Of two images that need the same place, the preferred one comes last and takes it.
    for (const index of [use.fallbackImage, use.image].filter(canWrite)) {
      const extension = imageExtensions[images[index].mimeType];
      if (extension) extensions[extension] = { source: placeOf(index) };
      else source = placeOf(index);
    }
    const [needed] = Object.keys(extensions);
    if (source === undefined && !needed) return undefined;
    if (source === undefined) draft.required.add(needed);
    const settings = unless({ ...samplerOf(use), ...pieceOf(use, 'sampler') }, usualSampler);
    const sampler = settings && draft.share('samplers', settings);
    return { sampler, source, ...labelsOf(pieceOf(use, 'texture'), extensions) };
  };
}

function samplerOf({ magFilter, minFilter, mipmapFilter, wrap }: ModelTexture): Json {
  return {
    magFilter: filters[magFilter].none,
    minFilter: filters[minFilter][mipmapFilter],
    wrapS: unless(wraps[wrap[0]], wraps.repeat),
    wrapT: unless(wraps[wrap[1]], wraps.repeat),
  };
}

function transformOf({ transform }: ModelTexture): Json | undefined {
  if (!transform) return undefined;
  const { offset, rotation, scale } = transform;
  return { offset: unless(offset, [0, 0]), rotation: rotation || undefined, scale: unless(scale, [1, 1]) };
}
