import type { MeshData, ModelMaterial, ModelTexture } from '@biprism/mesh';
import type { Material, Texture } from '../index.js';
import { BlinnPhongMaterial, LambertMaterial, MetallicRoughnessMaterial, UnlitMaterial } from './plain.js';
import { TexturedBlinnPhongMaterial, TexturedMetallicRoughnessMaterial, TexturedUnlitMaterial } from './textured.js';

const uvName = ({ uvSet }: ModelTexture): string => `uv${uvSet || ''}`;

function uvTransform({ transform }: ModelTexture): number[] | undefined {
  if (!transform) return undefined;
  const { offset, rotation, scale } = transform;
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

/** The ready material that comes closest to a model's own, for a geometry. */
export async function modelMaterial(
  source: ModelMaterial | undefined,
  load: (use: ModelTexture, options: { srgb: boolean }) => Promise<Texture>,
  geometry: MeshData,
): Promise<Material> {
  const vertexColors = !!geometry.attributes.color;
  const lit = canBeLit(geometry) && !source?.unlit;
  // Mapping the inputs by name keeps a file's own attribute locations from deciding.
  const attributes = { position: 'position', ...(lit && { normal: 'normal' }) };
  if (!source) return new (lit ? LambertMaterial : UnlitMaterial)({ vertexColors, attributes, cull: 'none' });

  const { name, baseColor, alphaMode, phong, emissive, metallic, roughness } = source;
  const surface = {
    name,
    vertexColors,
    attributes,
    color: baseColor.slice(0, 3),
    opacity: baseColor[3],
    blend: alphaMode === 'blend' && 'alpha',
    cull: source.doubleSided ? 'none' : 'back',
  } as const;

  // The shaders have one set of coordinates, which is that of the first map here.
  const { baseColorTexture, normalTexture, metallicRoughnessTexture, emissiveTexture, occlusionTexture } = source;
  const details = lit ? [normalTexture, metallicRoughnessTexture, emissiveTexture, occlusionTexture] : [];
  const main = [baseColorTexture, ...details].find((use) => use && geometry.attributes[uvName(use)]);
  const texture = async (use: ModelTexture | undefined, srgb = false): Promise<Texture | undefined> =>
    use && use.uvSet === main?.uvSet ? load(use, { srgb }) : undefined;

  if (!main && alphaMode !== 'mask') {
    if (!lit) return new UnlitMaterial(surface);
    if (phong) return new BlinnPhongMaterial({ ...surface, ...phong, emissive });
    return new MetallicRoughnessMaterial({ ...surface, emissive, metallic, roughness });
  }
  const mapped = {
    ...surface,
    attributes: { ...attributes, uv: main ? uvName(main) : [0, 0] },
    map: await texture(baseColorTexture, true),
    uvTransform: main && uvTransform(main),
    alphaCutoff: alphaMode === 'mask' ? source.alphaCutoff : undefined,
  };
  if (!lit) return new TexturedUnlitMaterial(mapped);
  if (phong && !details.some(Boolean)) return new TexturedBlinnPhongMaterial({ ...mapped, ...phong, emissive });
  const emissiveMap = await texture(emissiveTexture, true);
  return new TexturedMetallicRoughnessMaterial({
    ...mapped,
    metallic,
    roughness,
    // Without its map, the whole surface would glow.
    emissive: emissiveTexture && !emissiveMap ? undefined : emissive,
    emissiveMap,
    metallicRoughnessMap: await texture(metallicRoughnessTexture),
    normalMap: await texture(normalTexture),
    normalScale: normalTexture?.strength,
    occlusionMap: await texture(occlusionTexture),
    occlusionStrength: occlusionTexture?.strength,
  });
}
