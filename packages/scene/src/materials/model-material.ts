import type { MeshData, ModelMaterial, ModelTexture } from '@biprism/mesh';
import type { Material, Texture, UniformValues } from '../index.js';
import { BlinnPhongMaterial, LambertMaterial, MetallicRoughnessMaterial, UnlitMaterial } from './plain.js';
import { TexturedBlinnPhongMaterial, TexturedMetallicRoughnessMaterial, TexturedUnlitMaterial } from './textured.js';
import { withExtensionsApplied } from './model-extensions.js';

/** By the option of a ready material that takes it. */
const mapKeys = {
  map: 'baseColorTexture',
  normalMap: 'normalTexture',
  metallicRoughnessMap: 'metallicRoughnessTexture',
  emissiveMap: 'emissiveTexture',
  occlusionMap: 'occlusionTexture',
} as const;
type MapName = keyof typeof mapKeys;

const uvName = ({ uvSet }: ModelTexture): string => `uv${uvSet || ''}`;

function uvTransform(use: ModelTexture | undefined): number[] {
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = use?.transform ?? {};
  const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)];
  return [cos * scale[0], -sin * scale[0], 0, sin * scale[1], cos * scale[1], 0, offset[0], offset[1], 1];
}

/** Normals can be computed only for triangles, and are not where attributes bind by location. */
function canBeLit({ attributes, commands }: MeshData): boolean {
  if (attributes.normal) return true;
  return attributes.position?.location === undefined && commands.some(({ primitive }) => primitive[0] === 't');
}

/** Equal for the geometries that one of a model's materials draws in the same way. */
export function drawingKey(geometry: MeshData): string {
  const names = Object.keys(geometry.attributes).filter((name) => /^(color|uv\d*)$/.test(name));
  return `${names.sort()} ${canBeLit(geometry)}`;
}

/** The ready material that comes closest to a model's own, for a geometry, and its uniforms for other values. */
export async function modelMaterial(
  given: ModelMaterial | undefined,
  load: (use: ModelTexture, options: { srgb: boolean }) => Promise<Texture | undefined>,
  geometry: MeshData,
  warn: (warning: string) => void,
): Promise<{ material: Material; uniformsFor?: (source: ModelMaterial) => UniformValues }> {
  const vertexColors = !!geometry.attributes.color;
  const lit = canBeLit(geometry) && !given?.unlit;
  // Mapping the inputs by name keeps a file's own attribute locations from deciding.
  const attributes = { position: 'position', ...(lit && { normal: 'normal' }) };
  if (!given)
    return { material: new (lit ? LambertMaterial : UnlitMaterial)({ vertexColors, attributes, cull: 'none' }) };

  const source = withExtensionsApplied(given);
  const { name, alphaMode, phong } = source;
  const maps: Partial<Record<MapName, Texture>> = {};
  // The shaders have one set of coordinates, which is that of the first map.
  let main: (typeof mapKeys)[MapName] | undefined;
  for (const option of lit ? (Object.keys(mapKeys) as MapName[]) : (['map'] as const)) {
    const [use, first] = [source[mapKeys[option]], main && source[main]];
    if (!use) continue;
    const subject = `Material ${JSON.stringify(name)}: its ${mapKeys[option]}`;
    if (!geometry.attributes[uvName(use)]) warn(`${subject} is not drawn on a mesh that has no "${uvName(use)}".`);
    else if (first && first.uvSet !== use.uvSet)
      warn(`${subject} is not drawn, as the ready materials read one set of uvs.`);
    else maps[option] = await load(use, { srgb: option === 'map' || option === 'emissiveMap' });
    if (!maps[option]) continue;
    main ??= mapKeys[option];
    if (first && `${uvTransform(first)}` !== `${uvTransform(use)}`)
      warn(`${subject} takes the transform of its ${main}.`);
  }

  const textured = !!main || alphaMode === 'mask';
  const glossy = phong && (Object.keys(maps) as MapName[]).every((option) => option === 'map' || !maps[option]);
  const valuesOf = (now: ModelMaterial): UniformValues => ({
    color: now.baseColor.slice(0, 3),
    opacity: now.baseColor[3],
    ...(main && { uvTransform: uvTransform(now[main]) }),
    ...(alphaMode === 'mask' && { alphaCutoff: now.alphaCutoff }),
    // Without its map, the whole surface would glow.
    ...(lit && (maps.emissiveMap || !now.emissiveTexture) && { emissive: now.emissive }),
    ...(lit && (glossy ? phong : { metallic: now.metallic, roughness: now.roughness })),
    ...(maps.normalMap && { normalScale: now.normalTexture?.strength ?? 1 }),
    ...(maps.occlusionMap && { occlusionStrength: now.occlusionTexture?.strength ?? 1 }),
  });
  const [Plain, Textured] = !lit
    ? [UnlitMaterial, TexturedUnlitMaterial]
    : glossy
      ? [BlinnPhongMaterial, TexturedBlinnPhongMaterial]
      : [MetallicRoughnessMaterial, TexturedMetallicRoughnessMaterial];
  const material = new (textured ? Textured : Plain)({
    name,
    vertexColors,
    attributes: { ...attributes, ...(textured && { uv: main ? uvName(source[main]!) : [0, 0] }) },
    blend: alphaMode === 'blend' && 'alpha',
    cull: source.doubleSided ? 'none' : 'back',
    ...maps,
    ...valuesOf(source),
  });
  return { material, uniformsFor: (now) => valuesOf(withExtensionsApplied(now)) };
}
