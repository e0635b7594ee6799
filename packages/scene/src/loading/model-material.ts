import type { MeshData, ModelMaterial } from '@biprism/mesh';
import type { Texture, UniformValues } from '../index.js';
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
import { BlinnPhongMaterial, LambertMaterial, MetallicRoughnessMaterial, UnlitMaterial } from '../materials/plain.js';
import {
  TexturedBlinnPhongMaterial,
  TexturedMetallicRoughnessMaterial,
  TexturedUnlitMaterial,
} from '../materials/textured.js';

type MapName = keyof typeof mapKeys;

/** Normals can be computed only for triangles, and are not where attributes bind by location. */
function canBeLit({ attributes, commands }: MeshData): boolean {
  if (attributes.normal) return true;
  return attributes.position?.location === undefined && commands.some(({ primitive }) => primitive[0] === 't');
}

/** glTF has a mesh without normals ignore its tangents. */
const hasTangents = ({ attributes }: MeshData): boolean => !!(attributes.tangent && attributes.normal);

/** Equal for the geometries that one of a model's materials draws in the same way. */
export function drawingKey(geometry: MeshData): string {
  const names = Object.keys(geometry.attributes).filter((name) => /^(color|uv\d*)$/.test(name));
  return `${names.sort()} ${canBeLit(geometry)} ${hasTangents(geometry)}`;
}

/** The basic materials have one set of coordinates, no tangents and no layers. */
function needsPhysical(source: ModelMaterial, geometry: MeshData): boolean {
  const places = Object.values(mapKeys).flatMap((key) =>
    source[key] ? `${source[key].uvSet} ${uvTransform(source[key])}` : [],
  );
  return (
    new Set(places).size > 1 ||
    (!!source.normalTexture && hasTangents(geometry)) ||
    Object.keys(source.extensions ?? {}).some(isLayer)
  );
}

/** The simplest ready material that draws a model's own, for a geometry. */
export async function modelMaterial(
  source: ModelMaterial | undefined,
  load: MapLoader,
  geometry: MeshData,
  warn: (warning: string) => void,
): Promise<ModelMaterialResult> {
  const vertexColors = !!geometry.attributes.color;
  const lit = canBeLit(geometry) && !source?.unlit;
  // Mapping the inputs by name keeps a file's own attribute locations from deciding.
  const attributes = { position: 'position', ...(lit && { normal: 'normal' }) };
  if (!source)
    return { material: new (lit ? LambertMaterial : UnlitMaterial)({ vertexColors, attributes, cull: 'none' }) };
  if (lit && needsPhysical(source, geometry)) {
    const { physicalMaterial } = await import('./model-physical.js');
    return physicalMaterial(source, load, geometry, warn, {
      vertexColors,
      attributes,
      tangents: hasTangents(geometry),
    });
  }

  const maps: Partial<Record<MapName, Texture>> = {};
  let main: (typeof mapKeys)[MapName] | undefined;
  for (const option of lit ? (Object.keys(mapKeys) as MapName[]) : (['map'] as const)) {
    const use = source[mapKeys[option]];
    if (use && !geometry.attributes[uvName(use)]) warn(lacksUvs(source, mapKeys[option], use));
    else if (use) maps[option] = await load(use, { srgb: option === 'map' || option === 'emissiveMap' });
    if (maps[option]) main ??= mapKeys[option];
  }

  const { phong } = source;
  const textured = !!main || source.alphaMode === 'mask';
  const glossy = phong && (Object.keys(maps) as MapName[]).every((option) => option === 'map' || !maps[option]);
  const uniformsFor = (now: ModelMaterial): UniformValues => ({
    ...commonValues(now, lit, (option) => maps[option]),
    ...(main && { uvTransform: uvTransform(now[main]) }),
    ...(lit && (glossy ? phong : { metallic: now.metallic, roughness: now.roughness })),
  });
  const [Plain, Textured] = !lit
    ? [UnlitMaterial, TexturedUnlitMaterial]
    : glossy
      ? [BlinnPhongMaterial, TexturedBlinnPhongMaterial]
      : [MetallicRoughnessMaterial, TexturedMetallicRoughnessMaterial];
  const material = new (textured ? Textured : Plain)({
    ...renderStateOf(source),
    vertexColors,
    attributes: { ...attributes, ...(textured && { uv: main ? uvName(source[main]!) : [0, 0] }) },
    ...maps,
    ...uniformsFor(source),
  });
  return { material, uniformsFor };
}
