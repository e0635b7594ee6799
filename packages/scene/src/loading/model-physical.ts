// Downloaded only for a model that needs it.
import type { MeshData, ModelMaterial, ModelTexture } from '@biprism/mesh';
import type { UniformValues } from '../index.js';
import {
  commonValues,
  isLayer,
  lacksUvs,
  mapKeys,
  renderStateOf,
  uvName,
  uvTransform,
  type MapLoader,
  type ModelMaterialResult,
} from './model-values.js';
import { maxMaps, PhysicalMaterial, type MapUse, type PhysicalOptions } from '../lighting/physical-material.js';

type Members = Readonly<Record<string, number | number[] | undefined>>;

/** For each extension: its member, our uniform, and glTF's default. */
const factors: Readonly<Record<string, readonly (readonly [string, string, number | number[]])[]>> = {
  ior: [['ior', 'ior', 1.5]],
  specular: [
    ['specularFactor', 'specularStrength', 1],
    ['specularColorFactor', 'specularColor', [1, 1, 1]],
  ],
  clearcoat: [
    ['clearcoatFactor', 'clearcoat', 0],
    ['clearcoatRoughnessFactor', 'clearcoatRoughness', 0],
  ],
  sheen: [
    ['sheenColorFactor', 'sheenColor', [0, 0, 0]],
    ['sheenRoughnessFactor', 'sheenRoughness', 0],
  ],
  transmission: [['transmissionFactor', 'transmission', 0]],
  volume: [
    ['thicknessFactor', 'thickness', 0],
    ['attenuationColor', 'attenuationColor', [1, 1, 1]],
    ['attenuationDistance', 'attenuationDistance', 0],
  ],
  anisotropy: [
    ['anisotropyStrength', 'anisotropy', 0],
    ['anisotropyRotation', 'anisotropyRotation', 0],
  ],
  iridescence: [
    ['iridescenceFactor', 'iridescence', 0],
    ['iridescenceIor', 'iridescenceIor', 1.3],
  ],
};
const glossiness = 'KHR_materials_pbrSpecularGlossiness';
const colorMaps = /^(map|emissiveMap|specularColorMap|sheenColorMap|specularGlossinessMap)$/;
const layerMaps =
  /^(specular(Color|Glossiness)?|clearcoat(Roughness|Normal)?|sheen(Color|Roughness)|transmission|thickness|anisotropy|iridescence(Thickness)?|diffuse)Texture$/;

/** Each map by our option, with its name in the file. */
function usesOf(source: ModelMaterial): Map<string, readonly [string, ModelTexture]> {
  const extensions = source.extensions ?? {};
  const own = Object.entries(mapKeys).filter(
    ([option]) => !(glossiness in extensions && /^(map|metallic)/.test(option)),
  );
  const uses = new Map<string, readonly [string, ModelTexture]>(
    own.flatMap(([option, key]) => (source[key] ? [[option, [key, source[key]]]] : [])),
  );
  for (const name of Object.keys(extensions).filter(isLayer)) {
    for (const [key, use] of Object.entries(extensions[name] ?? {}))
      if (layerMaps.test(key) && use?.image !== undefined)
        uses.set(key === 'diffuseTexture' ? 'map' : key.replace('Texture', 'Map'), [key, use]);
  }
  return uses;
}

function layerValues({ extensions = {} }: ModelMaterial): UniformValues {
  const of = (name: string): Members | undefined => extensions[`KHR_materials_${name}`] as Members | undefined;
  const values = Object.entries(factors).flatMap(([name, list]) =>
    of(name) ? list.map(([member, uniform, fallback]) => [uniform, of(name)![member] ?? fallback]) : [],
  );
  const [film, gloss] = [of('iridescence'), of('pbrSpecularGlossiness')];
  const diffuse = (gloss?.diffuseFactor ?? [1, 1, 1, 1]) as number[];
  return {
    ...Object.fromEntries(values),
    // It stands for an infinite one.
    ...(of('ior')?.ior === 0 && { ior: 1e4 }),
    ...(film && {
      iridescenceThickness: [film.iridescenceThicknessMinimum ?? 100, film.iridescenceThicknessMaximum ?? 400],
    }),
    ...(gloss && {
      ...{ color: diffuse.slice(0, 3), opacity: diffuse[3], metallic: 0 },
      ...{ specularColor: gloss.specularFactor ?? [1, 1, 1], roughness: 1 - Number(gloss.glossinessFactor ?? 1) },
    }),
  };
}

export async function physicalMaterial(
  source: ModelMaterial,
  load: MapLoader,
  geometry: MeshData,
  warn: (warning: string) => void,
  options: PhysicalOptions,
): Promise<ModelMaterialResult> {
  const maps: Record<string, MapUse> = {};
  /** The geometry's attributes that feed the shader's two sets. */
  const sets: string[] = [];
  const subject = `Material ${JSON.stringify(source.name)}`;
  for (const [option, [key, use]] of usesOf(source)) {
    const set = uvName(use);
    if (!geometry.attributes[set]) warn(lacksUvs(source, key, use));
    else if (sets.length === 2 && !sets.includes(set))
      warn(`${subject}: its ${key} is not drawn, as it reads a third set of uvs.`);
    else {
      const texture = await load(use, { srgb: colorMaps.test(option) });
      if (!texture) continue;
      if (new Set([texture, ...Object.values(maps).map((map) => map.texture)]).size > maxMaps) {
        warn(`${subject}: its ${key} is not drawn, as it has more than ${maxMaps} different textures.`);
        continue;
      }
      if (!sets.includes(set)) sets.push(set);
      maps[option] = { texture, uvSet: sets.indexOf(set) as 0 | 1, transform: use.transform && uvTransform(use) };
    }
  }

  const uniformsFor = (now: ModelMaterial): UniformValues => {
    const uses = usesOf(now);
    const moved = Object.keys(maps).filter((option) => maps[option].transform);
    return {
      ...commonValues(now, true, (option) => maps[option]),
      ...{ metallic: now.metallic, roughness: now.roughness },
      ...layerValues(now),
      ...Object.fromEntries(moved.map((option) => [`${option}Transform`, uvTransform(uses.get(option)?.[1])])),
      ...(maps.clearcoatNormalMap && { clearcoatNormalScale: uses.get('clearcoatNormalMap')?.[1].strength ?? 1 }),
    };
  };
  const [uv = geometry.attributes.uv ? 'uv' : [0, 0], uv1 = [0, 0]] = sets;
  const material = new PhysicalMaterial({
    ...renderStateOf(source),
    ...options,
    attributes: { ...options.attributes, uv, uv1, ...(options.tangents && { tangent: 'tangent' }) },
    specularGlossiness: glossiness in (source.extensions ?? {}),
    ...maps,
    ...uniformsFor(source),
  });
  return { material, uniformsFor };
}
