import { quote } from '../../io/mesh-error.js';
import type { ReadOptions } from '../../io/reading.js';
import { decodeText, narrowText } from '../../io/text.js';
import type { ModelMaterial, Vec3 } from '../../model.js';
import { plainMaterial } from '../../model/create.js';
import { srgbToLinear } from '../../process/colors.js';
import { toNumber, type MapReader, type MtlMap, type Statement } from './mtl-maps.js';

/** A material's statements by lower-case keyword, each with the keyword as it is written. */
export type MtlEntry = Map<string, Statement & { readonly keyword: string }>;

const used = /^(k[dse]|ns|d|tr|p[rm]|map_(k[den]|d|bump)|norm|bump)$/;
const otherMaps = /^(map_\w+|disp|decal|refl)$/;
/** What exporters write for every material, and that asks for nothing. */
const idle = /^(illum [012]|(ni|tf|ka)( 1([.,]0*)?)+|(?!illum)\w+( 0([.,]0*)?)*)$/;

/** By the whole text after each `newmtl`. */
export function parseMtl(bytes: Uint8Array, file: string): Map<string, MtlEntry> {
  const entries = new Map<string, MtlEntry>();
  const lines = decodeText(narrowText(bytes)).split(/\r\n?|\n/);
  let entry: MtlEntry | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let whole = lines[index].trim();
    while (whole.endsWith('\\') && index + 1 < lines.length) whole = `${whole.slice(0, -1)} ${lines[++index].trim()}`;
    const [, keyword = '', text = ''] = /^([a-z]\S*)\s*(.*)$/is.exec(whole) ?? [];
    if (keyword.toLowerCase() === 'newmtl') entries.set(text, (entry = new Map()));
    else if (keyword) entry?.set(keyword.toLowerCase(), { keyword, text, file, line });
  }
  return entries;
}

/** A faulty statement is a warning: the geometry is still of use. */
export async function buildMaterial(
  name: string,
  statements: MtlEntry,
  maps: MapReader,
  { mtlColors }: ReadOptions,
): Promise<ModelMaterial> {
  const warn = (keyword: string, reason: string): void => maps.warn(reason, statements.get(keyword) as Statement);
  const wordsOf = (text: string): string[] =>
    text
      .replace(/#.*|^(-halo|xyz)\b/gi, '')
      .trim()
      .split(/\s+/);
  const numbers = (keyword: string): number[] | undefined => {
    const statement = statements.get(keyword);
    if (!statement) return undefined;
    const values = wordsOf(statement.text).map(toNumber);
    if (values.every(Number.isFinite) && values.length !== 2) return values;
    warn(keyword, `${keyword} needs one number or three, not ${quote(statement.text)}. It is ignored.`);
    return undefined;
  };
  const share = (keyword: string): number | undefined => numbers(keyword)?.map(clamp)[0];
  const color = (keyword: string): Vec3 | undefined => {
    const given = numbers(keyword);
    if (given?.some((value) => value > 1.001)) warn(keyword, `${statements.get(keyword)?.keyword} is clamped to 0…1.`);
    const values = given?.map((value) => (mtlColors === 'srgb' ? clamp(srgbToLinear(value)) : clamp(value)));
    return values && [values[0], values[1] ?? values[0], values[2] ?? values[0]];
  };
  const map = async (...keywords: string[]): Promise<MtlMap | undefined> => {
    const statement = keywords.map((keyword) => statements.get(keyword)).find((found) => found?.text);
    return statement && maps.read(statement);
  };

  const colorMap = (await map('map_kd'))?.texture;
  const emissiveTexture = (await map('map_ke'))?.texture;
  const [normals, bump, mask] = [await map('norm', 'map_kn'), await map('map_bump', 'bump'), await map('map_d')];
  const normalTexture = normals?.texture ?? (bump && (await maps.normalsOf(bump)));
  if (normals && bump && bump.texture.image !== normals.texture.image) {
    maps.warn('the bump map is left out, as the material has a normal map.', bump.statement);
  }
  const baseColorTexture = mask ? await maps.withOpacity(colorMap, mask) : colorMap;
  const mtl: Record<string, string> = {};
  for (const [key, { keyword, text }] of statements) {
    if (used.test(key) || idle.test(`${key} ${wordsOf(text).join(' ')}`.trim())) continue;
    if (!otherMaps.test(key)) mtl[keyword] = text;
    else if (key !== 'map_ka' || text !== statements.get('map_kd')?.text) {
      warn(key, `${key} has no place in a metallic-roughness material, and is left out.`);
    }
  }

  let opacity = share('d') ?? 1 - (share('tr') ?? 0);
  if (opacity === 0 && share('d') === undefined) {
    opacity = 1;
    warn(
      'tr',
      `Tr 1 would make ${quote(name)} invisible, so it is read as opaque, as some exporters mean it. To hide it, write "d 0".`,
    );
  } else if (opacity === 0) warn('d', `d 0 makes ${quote(name)} invisible. To show it, write "d 1".`);
  const tint = (keyword: string, mapped: unknown, usual: Vec3): Vec3 => {
    const given = color(keyword);
    if (!mapped || given?.some(Boolean)) return given ?? usual;
    if (given)
      warn(
        keyword,
        `${statements.get(keyword)?.keyword} 0 would make the map of ${quote(name)} black, so it is read as 1.`,
      );
    return [1, 1, 1];
  };
  const shininess = numbers('ns')?.map((value) => Math.max(value, 0))[0];
  const specular = color('ks');
  return {
    ...plainMaterial(name),
    baseColor: [...tint('kd', colorMap, [1, 1, 1]), opacity],
    metallic: share('pm') ?? 0,
    // The roughness whose highlight is as wide as that of this Blinn-Phong exponent.
    roughness: share('pr') ?? (2 / ((shininess ?? 0) + 2)) ** 0.25,
    emissive: tint('ke', emissiveTexture, [0, 0, 0]),
    alphaMode: opacity < 1 || statements.has('map_d') ? 'blend' : 'opaque',
    ...(specular && { phong: { specular, shininess: shininess ?? 30 } }),
    ...(baseColorTexture && { baseColorTexture }),
    ...(emissiveTexture && { emissiveTexture }),
    ...(normalTexture && { normalTexture }),
    ...(Object.keys(mtl).length > 0 && { details: { mtl } }),
  };
}

function clamp(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}
