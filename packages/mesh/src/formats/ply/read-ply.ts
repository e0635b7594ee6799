import { listOf } from '../../io/mesh-error.js';
import { warnOfLostPrecision } from '../../io/precision.js';
import { Reading, type ReadOptions } from '../../io/reading.js';
import { Scanner } from '../../io/scanner.js';
import { narrowText, type FileData } from '../../io/text.js';
import type { Model, ModelMaterial, ModelPart } from '../../model.js';
import { flippedTexture, modelOf, plainMaterial } from '../../model/create.js';
import { toFloats, vertexCount } from '../../vertex/attribute.js';
import {
  findColumns,
  indexedMesh,
  indexList,
  pointCloud,
  splitByTexture,
  unreadProperties,
  vertexAttributes,
} from './geometry.js';
import { readHeader } from './header.js';
import { readTable, type Table } from './table.js';
import { openValues } from './values.js';

/**
 * Reads PLY: ASCII or binary in either byte order, with faces, strips or edges, or else as a point cloud.
 *
 * @example
 * const model = await readPly(await readFile('scan.ply'), { name: 'scan.ply' });
 */
export async function readPly(source: FileData, options: ReadOptions = {}): Promise<Model> {
  const reading = new Reading(source, options, 'PLY data');
  const scanner: Scanner = new Scanner(narrowText(reading.bytes), reading.name);
  const header = readHeader(scanner);
  const [vertex, face] = ['vertex', 'face'].map((wanted) => header.elements.find(({ name }) => name === wanted));
  if (!vertex?.count) scanner.fail('the header declares no vertices.', vertex?.at ?? 0);
  const values = openValues(scanner, header);
  const tables = new Map<string, Table>();
  for (const element of header.elements) {
    tables.set(element.name, await readTable(values, element, vertex.count, reading));
  }
  if (header.format === 'ascii' ? scanner.nextWord() && scanner.more() : values.size - values.at > 2) {
    const place = header.format === 'ascii' ? { line: scanner.lineAt() } : { byte: values.at };
    reading.warn('more data follows than the header declares. It is ignored.', place);
  }

  const vertices = tables.get('vertex') ?? [];
  if (!findColumns(vertices, 'position')) scanner.fail('a vertex needs the properties x, y and z.', vertex.at);
  if (face?.count && !indexList(tables.get('face') ?? [])) {
    scanner.fail('a face needs a list property named vertex_indices.', face.at);
  }
  const attributes = vertexAttributes(vertices);
  const cloud = pointCloud(attributes);
  const indexed = indexedMesh(attributes, tables);
  const missing = vertex.count - vertexCount(cloud);
  if (missing > 0) {
    const reason = `${missing} of the ${vertex.count} vertices have a coordinate that is not a number`;
    if (indexed.mesh.commands.length > 0 || missing === vertex.count) scanner.fail(`${reason}.`, vertex.at);
    reading.warn(`${reason}, and are left out.`);
  }
  const whole = indexed.mesh.commands.length > 0 ? indexed : { mesh: cloud };
  warnOfLostPrecision(toFloats(whole.mesh.attributes.position), reading);
  const unread = unreadProperties(tables);
  if (unread.length > 0) reading.warn(`a mesh has no place for these, which are left out: ${listOf(unread)}.`);
  const short = indexList(tables.get('face') ?? [])
    ?.lengths.view()
    .reduce((sum, size) => sum + Number(size < 3), 0);
  if (short)
    reading.warn(`faces with fewer than 3 vertices draw nothing, and are left out: ${short} of ${face?.count}.`);

  const [parts, materials]: [ModelPart[], ModelMaterial[]] = [[], []];
  const unused = new Set(header.textureFiles);
  for (const [number, geometry] of [...splitByTexture(whole)].sort(([a], [b]) => a - b)) {
    const file = geometry.attributes.uv && header.textureFiles[number];
    const image = file ? await reading.image(file) : undefined;
    if (number > 0 && !file)
      reading.warn(`faces name texture ${number}, of ${header.textureFiles.length} (counted from 0), and get none.`);
    unused.delete(file);
    parts.push({ geometry, ...(image !== undefined && { material: materials.length }) });
    if (image !== undefined) materials.push({ ...plainMaterial(''), baseColorTexture: flippedTexture(image) });
  }
  if (unused.size > 0)
    reading.warn(`no face with uvs uses these texture files, which are left out: ${listOf([...unused])}.`);
  await reading.progress(1);
  return modelOf([{ name: '', parts }], {
    format: 'ply',
    materials,
    images: reading.images,
    warnings: reading.warnings,
  });
}
