import type { GLTF } from '@gltf-transform/core';
import type { Reading } from '../../io/reading.js';
import type { ModelMaterial, ModelTexture, Vec2, Vec3, Vec4 } from '../../model.js';
import type { GltfFile } from './container.js';
import { decodePath, readUri } from './decode.js';
import { filters, imageExtensions, keyOf, mapTextures, wraps } from './names.js';

type TextureInfo = GLTF.ITextureInfo & { scale?: number; strength?: number };
type Transform = { offset?: Vec2; rotation?: number; scale?: Vec2; texCoord?: number };

export async function readMaterials(file: GltfFile, buffers: Uint8Array[], reading: Reading): Promise<ModelMaterial[]> {
  const { json } = file;
  const imageIndices = await readImages(json, buffers, reading);
  const readTexture = (info: TextureInfo | undefined): ModelTexture | undefined => {
    if (!info) return undefined;
    const texture = json.textures?.[info.index];
    // A PNG or JPEG fallback comes first, as everything can decode it.
    const sources = [texture, ...Object.values(imageExtensions).map((name) => texture?.extensions?.[name])]
      .map((holder) => (holder as GLTF.ITexture | undefined)?.source ?? -1)
      .filter((source) => source in imageIndices);
    if (sources.length === 0) reading.warn(`texture ${info.index} has no image, and is left out.`);
    const image = sources.map((source) => imageIndices[source]).find((index) => index !== undefined);
    return image === undefined ? undefined : textureOf(image, info, json.samplers?.[texture?.sampler ?? -1]);
  };

  return (json.materials ?? []).map((material): ModelMaterial => {
    const { pbrMetallicRoughness: pbr = {}, extras } = material;
    const { KHR_materials_unlit: unlit, ...others } = material.extensions ?? {};
    const extensions = Object.fromEntries(Object.entries(others).filter(([name]) => name.startsWith('KHR_materials_')));
    const textures = {
      baseColorTexture: readTexture(pbr.baseColorTexture),
      metallicRoughnessTexture: readTexture(pbr.metallicRoughnessTexture),
      normalTexture: readTexture(material.normalTexture),
      occlusionTexture: readTexture(material.occlusionTexture),
      emissiveTexture: readTexture(material.emissiveTexture),
    };
    return {
      name: material.name ?? '',
      baseColor: (pbr.baseColorFactor as Vec4 | undefined) ?? [1, 1, 1, 1],
      metallic: pbr.metallicFactor ?? 1,
      roughness: pbr.roughnessFactor ?? 1,
      emissive: (material.emissiveFactor as Vec3 | undefined) ?? [0, 0, 0],
      alphaMode: material.alphaMode === 'BLEND' ? 'blend' : material.alphaMode === 'MASK' ? 'mask' : 'opaque',
      alphaCutoff: material.alphaCutoff ?? 0.5,
      doubleSided: material.doubleSided ?? false,
      unlit: unlit !== undefined,
      ...Object.fromEntries(Object.entries(textures).filter(([, texture]) => texture)),
      ...(Object.keys(extensions).length > 0 && { extensions: mapTextures(extensions, readTexture) }),
      ...(extras !== undefined && { extras }),
    };
  });
}

async function readImages(json: GLTF.IGLTF, buffers: Uint8Array[], reading: Reading): Promise<(number | undefined)[]> {
  const { images = [], bufferViews = [] } = json;
  const contents = await Promise.all(
    images.map(({ bufferView, uri }) => {
      if (bufferView === undefined) return typeof uri === 'string' ? readUri(uri, reading) : 'has no data';
      const { buffer, byteOffset = 0, byteLength } = bufferViews[bufferView];
      return buffers[buffer].slice(byteOffset, byteOffset + byteLength);
    }),
  );
  return images.map(({ name = '', uri }, index) => {
    const path = typeof uri === 'string' && !uri.startsWith('data:') ? decodePath(uri) : name;
    return reading.addImage(path, contents[index]);
  });
}

function textureOf(image: number, info: TextureInfo, sampler: GLTF.ISampler = {}): ModelTexture {
  const transform = info.extensions?.KHR_texture_transform as Transform | undefined;
  const {
    offset = [0, 0],
    rotation = 0,
    scale = [1, 1],
    texCoord = info.texCoord ?? 0,
  } = transform ?? ({} as Transform);
  const minFilter = keyOf(filters.nearest, sampler.minFilter) ? 'nearest' : 'linear';
  const strength = info.scale ?? info.strength;
  return {
    image,
    uvSet: texCoord,
    wrap: [keyOf(wraps, sampler.wrapS) ?? 'repeat', keyOf(wraps, sampler.wrapT) ?? 'repeat'],
    magFilter: sampler.magFilter === filters.nearest.none ? 'nearest' : 'linear',
    minFilter,
    mipmapFilter: keyOf(filters[minFilter], sampler.minFilter) ?? 'linear',
    ...(transform && { transform: { offset, rotation, scale } }),
    ...(strength !== undefined && { strength }),
  };
}
