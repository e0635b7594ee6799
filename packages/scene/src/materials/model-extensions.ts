import type { ModelMaterial, ModelTexture } from '@biprism/mesh';

interface Extensions {
  readonly KHR_materials_emissive_strength?: { readonly emissiveStrength?: number };
  readonly KHR_materials_pbrSpecularGlossiness?: {
    readonly diffuseFactor?: ModelMaterial['baseColor'];
    readonly diffuseTexture?: ModelTexture;
    readonly specularFactor?: readonly number[];
    readonly glossinessFactor?: number;
    readonly specularGlossinessTexture?: ModelTexture;
  };
}

/** How much light a surface that is no metal reflects head on. */
const dielectric = 0.04;

/** Folds into a material those of glTF's extensions that its own values can stand for. */
export function withExtensionsApplied(source: ModelMaterial): ModelMaterial {
  const extensions: Extensions = source.extensions ?? {};
  const [strength, [r, g, b]] = [extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1, source.emissive];
  const glowing: ModelMaterial = { ...source, emissive: [r * strength, g * strength, b * strength] };
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  // A file that has both has done the conversion itself, and better.
  if (!glossy || source.baseColorTexture) return glowing;
  const { diffuseFactor: diffuse = [1, 1, 1, 1], specularFactor: specular = [1, 1, 1], glossinessFactor = 1 } = glossy;
  // With a map, the factors are only upper bounds, and most of what such maps show is neither metal nor a mirror.
  const mapped = !!glossy.specularGlossinessTexture;
  const [shine, matt] = [Math.max(...specular), Math.max(...diffuse.slice(0, 3))];
  const metallic =
    mapped || glossy.diffuseTexture || shine <= dielectric ? 0 : (shine - dielectric) / (shine - dielectric + matt);
  const mix = (at: number): number => diffuse[at] + (specular[at] - diffuse[at]) * metallic ** 2;
  return {
    ...glowing,
    baseColor: [mix(0), mix(1), mix(2), diffuse[3]],
    baseColorTexture: glossy.diffuseTexture,
    metallicRoughnessTexture: undefined,
    metallic,
    roughness: 1 - glossinessFactor * (mapped ? 0.5 : 1),
  };
}
