import { filters, imageExtensions, mapTextures, wraps } from '../formats/gltf/names.js';
import type { Model, ModelTexture } from '../model.js';
import { isWritableImage } from './conform.js';
import { unless, type Draft, type Json } from './draft.js';

/** What readers choose for a texture with no sampler. */
const usualSampler = { magFilter: filters.linear.none, minFilter: filters.linear.linear };

export function writeMaterials(draft: Draft, { materials, images }: Model): void {
  const imagePlaces = new Map<number, number>();
  const write = (texture: ModelTexture | undefined, strengthKey = 'scale'): Json | undefined => {
    if (!texture || !isWritableImage(images[texture.image].mimeType)) return undefined;
    const { name, mimeType, data } = images[texture.image];
    if (!imagePlaces.has(texture.image)) {
      const image = {
        name: name.replace(/\.(png|jpe?g|webp|avif|ktx2)$/i, '') || undefined,
        mimeType,
        bufferView: draft.buffers.image(data),
      };
      imagePlaces.set(texture.image, draft.add('images', image));
    }
    const source = { source: imagePlaces.get(texture.image) };
    const extension = imageExtensions[mimeType];
    if (extension) draft.use(extension, true);
    const settings = unless(samplerOf(texture), usualSampler);
    const sampler = settings && draft.share('samplers', settings);
    return {
      index: draft.share('textures', { sampler, ...(extension ? { extensions: { [extension]: source } } : source) }),
      texCoord: texture.uvSet || undefined,
      [strengthKey]: unless(texture.strength, 1),
      extensions: transformOf(draft, texture),
    };
  };
  const plain = (texture: ModelTexture | undefined): Json | undefined => write(texture && { ...texture, strength: 1 });

  for (const material of materials) {
    const extensions = mapTextures<ModelTexture>(material.extensions ?? {}, (texture) => write(texture));
    if (material.unlit) extensions.KHR_materials_unlit = {};
    for (const name of Object.keys(extensions)) draft.use(name);
    const pbr = {
      baseColorFactor: unless(material.baseColor, [1, 1, 1, 1]),
      baseColorTexture: plain(material.baseColorTexture),
      metallicFactor: unless(material.metallic, 1),
      roughnessFactor: unless(material.roughness, 1),
      metallicRoughnessTexture: plain(material.metallicRoughnessTexture),
    };
    draft.add('materials', {
      name: material.name || undefined,
      pbrMetallicRoughness: unless(pbr, {}),
      normalTexture: write(material.normalTexture),
      occlusionTexture: write(material.occlusionTexture, 'strength'),
      emissiveTexture: plain(material.emissiveTexture),
      emissiveFactor: unless(material.emissive, [0, 0, 0]),
      alphaMode: unless(material.alphaMode.toUpperCase(), 'OPAQUE'),
      alphaCutoff: material.alphaMode === 'mask' ? unless(material.alphaCutoff, 0.5) : undefined,
      doubleSided: material.doubleSided || undefined,
      extensions: unless(extensions, {}),
      extras: material.extras,
    });
  }
}

function samplerOf({ magFilter, minFilter, mipmapFilter, wrap }: ModelTexture): Json {
  return {
    magFilter: filters[magFilter].none,
    minFilter: filters[minFilter][mipmapFilter],
    wrapS: unless(wraps[wrap[0]], wraps.repeat),
    wrapT: unless(wraps[wrap[1]], wraps.repeat),
  };
}

function transformOf(draft: Draft, { transform }: ModelTexture): Json | undefined {
  if (!transform) return undefined;
  draft.use('KHR_texture_transform');
  const { offset, rotation, scale } = transform;
  return {
    KHR_texture_transform: {
      offset: unless(offset, [0, 0]),
      rotation: rotation || undefined,
      scale: unless(scale, [1, 1]),
    },
  };
}
