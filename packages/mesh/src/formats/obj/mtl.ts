import { quote, type Place } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import { decodeText, narrowText } from '../../io/text.js';
import type { ModelMaterial, ModelTexture, Vec3 } from '../../model.js';
import { flippedTexture, plainMaterial } from '../../model/create.js';

/** A material's statements by lower-case keyword. */
export interface MtlEntry {
  readonly file: string;
  readonly statements: Map<string, { readonly text: string; readonly line: number }>;
}

/** How many words may follow each option of a texture statement. */
const mapOptions = new Map(
  Object.entries({ o: 3, s: 3, t: 3, mm: 2 }).concat(
    'blendu blendv bm boost cc clamp imfchan texres type colorspace'.split(' ').map((name) => [name, 1]),
  ),
);

export function parseMtl(bytes: Uint8Array, file: string): Map<string, MtlEntry> {
  const entries = new Map<string, MtlEntry>();
  const lines = decodeText(narrowText(bytes)).split(/\r\n?|\n/);
  let entry: MtlEntry | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let whole = lines[index].trim();
    while (whole.endsWith('\\') && index + 1 < lines.length) whole = `${whole.slice(0, -1)} ${lines[++index].trim()}`;
    const [, keyword = '', text = ''] = /^(\S+)\s*(.*)$/s.exec(whole) ?? [];
    if (keyword.toLowerCase() === 'newmtl') entries.set(text, (entry = { file, statements: new Map() }));
    else entry?.statements.set(keyword.toLowerCase(), { text, line });
  }
  return entries;
}

/** A faulty statement is a warning: the geometry is still of use. */
export async function buildMaterial(name: string, entry: MtlEntry, reading: Reading): Promise<ModelMaterial> {
  const { file, statements } = entry;
  const numbers = (keyword: string): number[] | undefined => {
    const statement = statements.get(keyword);
    if (!statement) return undefined;
    const values = statement.text
      .replace(/#.*|^(-halo|xyz)\b/gi, '')
      .trim()
      .split(/\s+/)
      .map(toNumber);
    if (values.every(Number.isFinite) && values.length !== 2) return values;
    reading.warn(`${keyword} needs one number or three, not ${quote(statement.text)}. It is ignored.`, statement, file);
    return undefined;
  };
  const share = (keyword: string): number | undefined => numbers(keyword)?.map(clamp)[0];
  const color = (keyword: string): Vec3 | undefined => {
    const values = numbers(keyword)?.map(clamp);
    return values && [values[0], values[1] ?? values[0], values[2] ?? values[0]];
  };
  const texture = async (...keywords: string[]): Promise<ModelTexture | undefined> => {
    const statement = keywords.map((keyword) => statements.get(keyword)).find((found) => found?.text);
    return statement && readMap(statement.text, statement, file, reading);
  };

  const baseColorTexture = await texture('map_kd');
  const emissiveTexture = await texture('map_ke');
  // Exporters put normal maps under the bump statements, which were meant for heights.
  const normalTexture = await texture('norm', 'map_kn', 'map_bump', 'bump');
  for (const [keyword, statement] of statements) {
    const sameImage = keyword === 'map_d' || keyword === 'map_ka' ? statements.get('map_kd')?.text : undefined;
    if (!/^(map_(ka|ks|ns|d|pr|pm|ps)|disp|decal|refl)$/.test(keyword) || statement.text === sameImage) continue;
    reading.warn(`${keyword} has no place in a metallic-roughness material, and is left out.`, statement, file);
  }
  const opacity = share('d') ?? 1 - (share('tr') ?? 0);
  const shininess = numbers('ns')?.map((value) => Math.max(value, 0))[0];
  const specular = color('ks');
  return {
    ...plainMaterial(name),
    baseColor: [...(color('kd') ?? ([1, 1, 1] as const)), opacity],
    metallic: share('pm') ?? 0,
    // The roughness whose highlight is as wide as that of this Blinn-Phong exponent.
    roughness: share('pr') ?? (2 / ((shininess ?? 0) + 2)) ** 0.25,
    emissive: color('ke') ?? (emissiveTexture ? [1, 1, 1] : [0, 0, 0]),
    alphaMode: opacity < 1 || statements.has('map_d') ? 'blend' : 'opaque',
    ...(specular && { phong: { specular, shininess: shininess ?? 30 } }),
    ...(baseColorTexture && { baseColorTexture }),
    ...(emissiveTexture && { emissiveTexture }),
    ...(normalTexture && { normalTexture }),
  };
}

async function readMap(text: string, place: Place, file: string, reading: Reading): Promise<ModelTexture | undefined> {
  const options = new Map<string, string[]>();
  let rest = text;
  const take = (): string => {
    const [word = ''] = rest.split(/\s/, 1);
    rest = rest.slice(word.length).trimStart();
    return word;
  };
  while (mapOptions.has(/^-(\w+)\s/.exec(rest)?.[1].toLowerCase() ?? '')) {
    const name = take().slice(1).toLowerCase();
    const values = [take()];
    while (values.length < (mapOptions.get(name) ?? 0) && /^[-+]?[\d.,]+(e[-+]?\d+)?\s/i.test(rest))
      values.push(take());
    options.set(name, values);
  }
  const image = await reading.image(rest.replace(/^"(.*)"$/, '$1'), file.replace(/[^/]*$/, ''), place, file);
  if (image === undefined) return undefined;
  const pair = (name: string, fallback: number): number[] =>
    [0, 1].map((at) => toNumber(options.get(name)?.[at] ?? '')).map((n) => (Number.isFinite(n) ? n : fallback));
  return {
    ...flippedTexture(image, pair('o', 0), pair('s', 1)),
    ...(options.get('clamp')?.[0].toLowerCase() === 'on' && { wrap: ['clamp', 'clamp'] }),
    ...(options.has('bm') && { strength: pair('bm', 1)[0] }),
  };
}

function toNumber(word: string): number {
  return word === '' ? NaN : Number(word.replace(/,(?=\d)/, '.'));
}

function clamp(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}
