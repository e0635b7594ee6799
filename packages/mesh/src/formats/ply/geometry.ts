import { Integers } from '../../io/growing.js';
import type { MeshAttribute, MeshData } from '../../mesh.js';
import { commandsOf, join, listsOf, type Lists } from '../../process/primitives.js';
import { triangulate } from '../../process/triangulate.js';
import { compact, withCornerAttribute } from '../../process/weld.js';
import { gather, mapValues, toFloats, vertexCount } from '../../vertex/attribute.js';
import { fullIntensity, type Column, type Table } from './table.js';

const spellings: Record<string, string[]> = {
  position: ['x y z'],
  normal: ['nx ny nz', 'normal_x normal_y normal_z'],
  uv: ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'],
  color: ['red green blue alpha', 'red green blue', 'r g b a', 'r g b', 'diffuse_red diffuse_green diffuse_blue'],
};

export function findColumns(table: Table, attribute: string): Column[] | undefined {
  const singles = table.filter(({ lengthType }) => lengthType < 0);
  return spellings[attribute]
    .map((names) => names.split(' ').map((name) => singles.find((column) => column.name === name)))
    .find((columns): columns is Column[] => columns.every(Boolean));
}

/** The usual attributes, and one of a single float for each other property. */
export function vertexAttributes(table: Table): Record<string, MeshAttribute> {
  const attributes = new Map<string, MeshAttribute>();
  const left = new Set(table.filter(({ lengthType }) => lengthType < 0));
  for (const name of Object.keys(spellings)) {
    const columns = findColumns(table, name);
    if (!columns) continue;
    attributes.set(name, name === 'color' ? colorsOf(columns) : interleave(columns, name === 'position'));
    for (const column of columns) left.delete(column);
  }
  // Scanners write all-zero normals where they have none.
  if (attributes.get('normal')?.data.every((value) => value === 0)) attributes.delete('normal');
  for (const column of left) {
    const reserved = /^(position|normal|tangent|(uv|color|joints|weights)\d*)$/.test(column.name);
    attributes.set(reserved ? `ply_${column.name}` : column.name, interleave([column]));
  }
  return Object.fromEntries(attributes);
}

/** A cloud, without the points that a depth camera marks as missing with NaN. */
export function pointCloud(attributes: MeshData['attributes']): MeshData {
  const { data } = attributes.position;
  const kept = new Integers();
  for (let at = 0; at < data.length; at += 3)
    if (!Number.isNaN(data[at] + data[at + 1] + data[at + 2])) kept.push(at / 3);
  const all = kept.length * 3 === data.length;
  return {
    attributes: all ? attributes : mapValues(attributes, (attribute) => gather(attribute, kept.view())),
    commands: [{ primitive: 'points' }],
  };
}

export interface IndexedMesh {
  readonly mesh: MeshData;
  /** Which of the header's texture files a triangle has, where faces say so. */
  readonly textureOf?: (triangle: number) => number;
}

export function indexedMesh(attributes: MeshData['attributes'], tables: ReadonlyMap<string, Table>): IndexedMesh {
  const [faces = [], strips = [], edges = []] = ['face', 'tristrips', 'edge'].map((name) => tables.get(name));
  const polygons = indexList(faces);
  const texcoord = faces.find(({ name, lengthType }) => name === 'texcoord' && lengthType >= 0);
  const faceColors = attributes.color ? undefined : findColumns(faces, 'color');
  const byCorner = Boolean(texcoord ?? faceColors);
  const cut = polygons ? cutPolygons(polygons, toFloats(attributes.position), byCorner) : new Uint32Array(0);
  const corners = polygons?.indices.data ?? [];
  let mesh: MeshData = { attributes, commands: [] };
  const stripped = listsOf(mesh, stripCommands(indexList(strips))).triangles;
  let lists: Lists = {
    triangles: join([byCorner ? cut.map((corner) => corners[corner]) : cut, stripped]),
    lines: edgeList(edges),
    points: new Uint32Array(0),
  };
  mesh = { attributes, commands: commandsOf(lists, vertexCount(mesh)) };
  if (!polygons || !byCorner) return { mesh };

  const add = (name: string, size: number, valueAt: (corner: number, component: number) => number): void => {
    const values = new Float32Array((lists.triangles.length + lists.lines.length) * size);
    for (let at = 0; at < cut.length * size; at++) values[at] = valueAt(cut[Math.floor(at / size)], at % size) || 0;
    mesh = withCornerAttribute(mesh, lists, name, values, size);
    lists = listsOf(mesh);
  };
  const faceOf = new Uint32Array(polygons.indices.length);
  // A face with no texture has an empty list, so the two lists do not keep step.
  const uvAt = new Int32Array(polygons.indices.length).fill(-2);
  for (let face = 0, first = 0, firstUv = 0; face < polygons.lengths.length; face++) {
    const [size, uvs] = [polygons.lengths.data[face], texcoord?.lengths.data[face] ?? 0];
    for (let corner = 0; corner < size; corner++) {
      faceOf[first + corner] = face;
      if (corner * 2 + 1 < uvs) uvAt[first + corner] = firstUv + corner * 2;
    }
    first += size;
    firstUv += uvs;
  }
  if (texcoord) add('uv', 2, (corner, component) => texcoord.floats.data[uvAt[corner] + component]);
  if (faceColors) {
    const colors = toFloats(colorsOf(faceColors));
    add('color', faceColors.length, (corner, component) => colors[faceOf[corner] * faceColors.length + component]);
    mesh = { ...mesh, attributes: { ...mesh.attributes, color: { ...mesh.attributes.color, srgb: true } } };
  }
  const numbers = texcoord && faces.find(({ name, lengthType }) => name === 'texnumber' && lengthType < 0)?.floats.data;
  if (!numbers) return { mesh };
  return { mesh, textureOf: (triangle) => (3 * triangle < cut.length ? numbers[faceOf[cut[3 * triangle]]] : 0) };
}

/** The elements and properties that no mesh holds, as a header names them. */
export function unreadProperties(tables: ReadonlyMap<string, Table>): string[] {
  const faces = tables.get('face') ?? [];
  const faceColors = findColumns(tables.get('vertex') ?? [], 'color') ? [] : (findColumns(faces, 'color') ?? []);
  return [...tables].flatMap(([element, table]) => {
    const isRead = (column: Column): boolean =>
      column.lowestIndex !== undefined ||
      (element === 'vertex' && column.lengthType < 0) ||
      (element === 'face' && (/^tex(coord|number)$/.test(column.name) || faceColors.includes(column)));
    const unread = table.filter((column) => column.floats.length > 0 && !isRead(column));
    return unread.length > 0 && unread.length === table.length
      ? element
      : unread.map(({ name }) => `${element} ${name}`);
  });
}

/** A part for each texture number. Lines stay with the first. */
export function splitByTexture({ mesh, textureOf }: IndexedMesh): Map<number, MeshData> {
  if (!textureOf) return new Map([[0, mesh]]);
  const { triangles, lines, points } = listsOf(mesh);
  const lists = new Map<number, Integers>();
  for (let at = 0; at < triangles.length; at++) {
    const number = textureOf(Math.floor(at / 3));
    if (!lists.has(number)) lists.set(number, new Integers());
    lists.get(number)?.push(triangles[at]);
  }
  if (lists.size < 2) return new Map([[textureOf(0), mesh]]);
  return new Map(
    [...lists].map(([number, list], at) => {
      return [number, compact(mesh, { triangles: list.view(), lines: at === 0 ? lines : points, points })];
    }),
  );
}

export function indexList(table: Table): Column | undefined {
  return table.find(({ lowestIndex, lengthType }) => lowestIndex !== undefined && lengthType >= 0);
}

/** Triangles, as vertices or as places in the list of corners. */
function cutPolygons({ indices, lengths }: Column, positions: Float32Array, byCorner: boolean): Uint32Array {
  if (!byCorner && lengths.view().every((length) => length === 3)) return indices.view();
  const [out, names] = [new Integers(), new Integers()];
  for (let face = 0, first = 0; face < lengths.length; first += lengths.data[face++]) {
    names.length = 0;
    for (let at = first; at < first + lengths.data[face]; at++) names.push(byCorner ? at : indices.data[at]);
    triangulate(out, positions, indices.data, first, names.length, names.data);
  }
  return out.view();
}

function stripCommands(strips: Column | undefined): MeshData['commands'] {
  if (!strips) return [];
  let end = 0;
  return Array.from(strips.lengths.view(), (count) => {
    const first = (end += count) - count;
    return { primitive: 'triangle-strip', indices: strips.indices.view(), first, count, restart: 0xffffffff };
  });
}

function edgeList(edges: Table): Uint32Array {
  const ends = edges.filter(({ lowestIndex }) => lowestIndex !== undefined).map(({ indices }) => indices.view());
  if (ends.length === 1) return ends[0].subarray(0, ends[0].length & ~1);
  return new Uint32Array(2 * (ends[0]?.length ?? 0)).map((_, at) => ends[at & 1][at >> 1]);
}

function interleave(columns: Table, keepNaN = false): MeshAttribute {
  const size = columns.length;
  const data = new Float32Array(columns[0].floats.length * size);
  columns.forEach(({ floats: { data: values, length } }, component) => {
    for (let row = 0; row < length; row++) {
      data[row * size + component] = keepNaN || Number.isFinite(values[row]) ? values[row] : 0;
    }
  });
  return { data, size };
}

function colorsOf(columns: Table): MeshAttribute {
  const { data, size } = interleave(columns);
  if (columns.every(({ type }) => type === 1))
    return { data: new Uint8Array(data), size, normalized: true, srgb: true };
  const units = [fullIntensity(columns.slice(0, 3)), fullIntensity(columns.slice(-1))];
  return { data: data.map((value, at) => value / units[at % size === 3 ? 1 : 0]), size, srgb: true };
}
