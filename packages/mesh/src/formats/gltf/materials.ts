import type { GLTF } from '@gltf-transform/core';
import type { Reading } from '../../io/reading.js';
import type { ModelImage, ModelMaterial, ModelTexture, Vec2, Vec3, Vec4 } from '../../model.js';
import { pruned, type Property } from './annotations.js';
import type { Context } from './context.js';
import { decodePath, readUri } from './decode.js';
import { filters, imageExtensions, keyOf, mapTextures, wraps } from './names.js';

type TextureInfo = GLTF.ITextureInfo & { scale?: number; strength?: number };
type Transform = { offset?: Vec2; rotation?: number; scale?: Vec2; texCoord?: number };

const sourceExtensions = Object.values(imageExtensions);

/** Reads the materials, and the textures and images behind them. */
export class MaterialReader {
  readonly #context: Context;
  readonly #json: GLTF.IGLTF;
  /** From an image's index in the file to that in the model. One that could not be had has none. */
  readonly #places: readonly (number | undefined)[];
  readonly #used = new Set<number>();

  constructor(context: Context, imagePlaces: readonly (number | undefined)[]) {
    this.#context = context;
    this.#json = context.file.json;
    this.#places = imagePlaces;
  }

  materials(): ModelMaterial[] {
    const { notes } = this.#context;
    return (this.#json.materials ?? []).map((material): ModelMaterial => {
      const { pbrMetallicRoughness: pbr = {} } = material;
      const annotations = notes.of(material, ['KHR_materials_unlit'], { pbr: notes.piece(pbr as Property) });
      return {
        name: material.name ?? '',
        baseColor: (pbr.baseColorFactor as Vec4 | undefined) ?? [1, 1, 1, 1],
        metallic: pbr.metallicFactor ?? 1,
        roughness: pbr.roughnessFactor ?? 1,
        emissive: (material.emissiveFactor as Vec3 | undefined) ?? [0, 0, 0],
        alphaMode: material.alphaMode === 'BLEND' ? 'blend' : material.alphaMode === 'MASK' ? 'mask' : 'opaque',
        alphaCutoff: material.alphaCutoff ?? 0.5,
        doubleSided: material.doubleSided ?? false,
        unlit: material.extensions?.KHR_materials_unlit !== undefined,
        ...annotations,
        ...pruned({
          baseColorTexture: this.#texture(pbr.baseColorTexture),
          metallicRoughnessTexture: this.#texture(pbr.metallicRoughnessTexture),
          normalTexture: this.#texture(material.normalTexture),
          occlusionTexture: this.#texture(material.occlusionTexture, 'strength'),
          emissiveTexture: this.#texture(material.emissiveTexture),
          extensions:
            annotations.extensions && mapTextures<TextureInfo>(annotations.extensions, (info) => this.#texture(info)),
        }),
      };
    });
  }

  images(): ModelImage[] {
    const { notes, reading } = this.#context;
    return (this.#json.images ?? []).flatMap((source, index) => {
      const image = reading.images[this.#places[index] ?? -1];
      if (!image) return [];
      // The writer takes the type off a file's name.
      const label = source.name && (source.name !== image.name || source.name.includes('.')) ? source.name : undefined;
      return [{ ...image, ...notes.of(source, [], { image: label && { name: label } }) }];
    });
  }

  hasEveryTexture(): boolean {
    return (this.#json.textures ?? []).every((texture) => this.#imagesOf(texture).length > 0);
  }

  /** Also those that no material uses. */
  textures(): ModelTexture[] {
    return (this.#json.textures ?? []).flatMap((_, index) => this.#texture({ index }) ?? []);
  }

  /** Call it last. */
  unusedImages(): string[] {
    return this.#context.reading.images.flatMap(({ name }, index) => (this.#used.has(index) ? [] : name || `${index}`));
  }

  /** The best first, and the one that the most readers can decode last. */
  #imagesOf(texture: GLTF.ITexture | undefined): number[] {
    const holders = [...sourceExtensions.map((name) => texture?.extensions?.[name]), texture];
    const places = holders.flatMap((holder) => this.#places[(holder as GLTF.ITexture | undefined)?.source ?? -1] ?? []);
    return [...new Set(places)];
  }

  #texture(source: TextureInfo | undefined, strengthKey: 'scale' | 'strength' = 'scale'): ModelTexture | undefined {
    if (!source) return undefined;
    const { notes, reading, lost } = this.#context;
    const texture = this.#json.textures?.[source.index];
    const [image, ...others] = this.#imagesOf(texture);
    if (image === undefined) {
      // An image that is missing has had its warning.
      const named = [texture, ...sourceExtensions.map((name) => texture?.extensions?.[name])].some(
        (holder) => ((holder as GLTF.ITexture | undefined)?.source ?? -1) in this.#places,
      );
      if (!named) reading.warn(`texture ${source.index} has no image, and is left out.`);
      return undefined;
    }
    for (const each of [image, ...others]) this.#used.add(each);
    const fallbackImage = others.pop();
    for (const other of others) {
      lost.add(`texture ${source.index} keeps its best image and its last fallback, but not image ${other}.`);
    }
    const sampler = this.#json.samplers?.[texture?.sampler ?? -1];
    const rest = Object.entries(source).filter(
      ([key]) => !['index', 'texCoord', 'extras', 'extensions', strengthKey].includes(key),
    );
    return {
      image,
      ...settingsOf(source, sampler),
      ...pruned({ fallbackImage, strength: source[strengthKey] }),
      ...notes.of(source, ['KHR_texture_transform'], {
        texture: notes.piece(texture, sourceExtensions),
        sampler: notes.piece(sampler),
        info: pruned(Object.fromEntries(rest)),
      }),
    };
  }
}

export async function readImages(
  json: GLTF.IGLTF,
  buffers: Uint8Array[],
  reading: Reading,
): Promise<(number | undefined)[]> {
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

function settingsOf(info: TextureInfo, sampler: GLTF.ISampler = {}): Omit<ModelTexture, 'image'> {
  const transform = info.extensions?.KHR_texture_transform as Transform | undefined;
  const {
    offset = [0, 0],
    rotation = 0,
    scale = [1, 1],
    texCoord = info.texCoord ?? 0,
  } = transform ?? ({} as Transform);
  const minFilter = keyOf(filters.nearest, sampler.minFilter) ? 'nearest' : 'linear';
  return {
    uvSet: texCoord,
    wrap: [keyOf(wraps, sampler.wrapS) ?? 'repeat', keyOf(wraps, sampler.wrapT) ?? 'repeat'],
    magFilter: sampler.magFilter === filters.nearest.none ? 'nearest' : 'linear',
    minFilter,
    mipmapFilter: keyOf(filters[minFilter], sampler.minFilter) ?? 'linear',
    ...(transform && { transform: { offset, rotation, scale } }),
  };
}
