// What the basic and the physical material both take from a model's.
import type { ModelMaterial, ModelTexture } from '@biprism/mesh';
import type { Material, Texture, UniformValues } from '../index.js';

export type MapLoader = (use: ModelTexture, options: { srgb: boolean }) => Promise<Texture | undefined>;

export interface ModelMaterialResult {
  readonly material: Material;
  /** Its uniforms for other values of the model's. */
  readonly uniformsFor?: (source: ModelMaterial) => UniformValues;
}

/** By the option of a ready material that takes it. */
export const mapKeys = {
  map: 'baseColorTexture',
  normalMap: 'normalTexture',
  metallicRoughnessMap: 'metallicRoughnessTexture',
  emissiveMap: 'emissiveTexture',
  occlusionMap: 'occlusionTexture',
} as const;

export const uvName = ({ uvSet }: ModelTexture): string => `uv${uvSet || ''}`;

export function uvTransform(use: ModelTexture | undefined): number[] {
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = use?.transform ?? {};
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return [cos * scale[0], -sin * scale[0], 0, sin * scale[1], cos * scale[1], 0, offset[0], offset[1], 1];
}

export const lacksUvs = ({ name }: ModelMaterial, key: string, use: ModelTexture): string =>
  `Material ${JSON.stringify(name)}: its ${key} is not drawn on a mesh that has no "${uvName(use)}".`;

export const renderStateOf = ({ name, alphaMode, doubleSided }: ModelMaterial) =>
  ({ name, blend: alphaMode === 'blend' && 'alpha', cull: doubleSided ? 'none' : 'back' }) as const;

/** @param has Whether the material got the map of that option. */
export function commonValues(
  now: ModelMaterial,
  isLit: boolean,
  has: (option: keyof typeof mapKeys) => unknown,
): UniformValues {
  const glow = now.extensions?.KHR_materials_emissive_strength as { emissiveStrength?: number } | undefined;
  // Without its map, the whole surface would glow.
  const glows = isLit && (has('emissiveMap') || !now.emissiveTexture);
  return {
    color: now.baseColor.slice(0, 3),
    opacity: now.baseColor[3],
    ...(now.alphaMode === 'mask' && { alphaCutoff: now.alphaCutoff }),
    ...(!!glows && { emissive: now.emissive.map((part) => part * (glow?.emissiveStrength ?? 1)) }),
    ...(!!has('normalMap') && { normalScale: now.normalTexture?.strength ?? 1 }),
    ...(!!has('occlusionMap') && { occlusionStrength: now.occlusionTexture?.strength ?? 1 }),
  };
}

/** The extensions that only the physical material draws. */
export const isLayer = (name: string): boolean =>
  /^KHR_materials_(anisotropy|clearcoat|ior|iridescence|sheen|specular|transmission|volume|pbrSpecularGlossiness)$/.test(
    name,
  );
