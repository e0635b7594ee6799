import { Floats } from '../../io/growing.js';
import { Reading, sliceBytes, type ReadOptions } from '../../io/reading.js';
import { Scanner } from '../../io/scanner.js';
import { narrowText, type FileData } from '../../io/text.js';
import type { MeshAttribute } from '../../mesh.js';
import type { Model, ModelMesh } from '../../model.js';
import { modelOf } from '../../model/create.js';
import { faceVector, lengthAt, normalizeAll } from '../../process/vectors.js';
import { headerBytes, isAsciiStl, recordBytes } from './detect.js';

const HASH = 35;

/**
 * Reads STL, binary or ASCII, as unindexed triangles with a normal for each face. Each `solid` becomes a node.
 *
 * @example
 * const model = await readStl(await readFile('bracket.stl'), { name: 'bracket.stl' });
 */
export async function readStl(source: FileData, options: ReadOptions = {}): Promise<Model> {
  const reading = new Reading(source, options, 'STL data');
  const meshes = isAsciiStl(reading.bytes) ? await readAscii(reading) : [await readBinary(reading)];
  await reading.progress(1);
  return modelOf(meshes, { format: 'stl', warnings: reading.warnings });
}

async function readBinary(reading: Reading): Promise<ModelMesh> {
  const { bytes } = reading;
  const { length } = bytes;
  if (length < headerBytes) {
    reading.fail(
      { byte: length },
      `the file has ${length} bytes, but the header of a binary STL needs ${headerBytes}.`,
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const stated = view.getUint32(80, true);
  const held = (length - headerBytes) / recordBytes;
  if (stated > held) {
    const needed = headerBytes + stated * recordBytes;
    const sizes = `${stated} triangles need ${needed} bytes, but the file has ${length}`;
    reading.fail({ byte: 80 }, `${sizes}. It is cut short, or is no STL.`);
  }
  // Exporters that stream leave the count at zero.
  const count = stated === 0 && Number.isInteger(held) ? held : stated;
  if (count === 0) reading.fail({ byte: 80 }, 'the file has no triangles.');
  if (held - count >= 1) {
    const end = headerBytes + count * recordBytes;
    reading.warn(`${length - end} bytes follow the ${count} triangles that the header states.`, { byte: end });
  }

  const positions = new Float32Array(count * 9);
  const normals = new Float32Array(count * 3);
  for (let face = 0, at = headerBytes; face < count; face++, at += recordBytes) {
    for (let axis = 0; axis < 3; axis++) normals[face * 3 + axis] = view.getFloat32(at + axis * 4, true);
    for (let index = 0; index < 9; index++) {
      const value = view.getFloat32(at + 12 + index * 4, true);
      if (!Number.isFinite(value)) reading.fail({ byte: at + 12 + index * 4 }, `a coordinate is ${value}.`);
      positions[face * 9 + index] = value;
    }
    if (face % 65536 === 65535) await reading.progress(face / count);
  }
  return solid('', positions, normals, readColors(bytes, count));
}

/** Two conventions put 5-bit channels in each face's spare bytes. Materialise's marks itself in the header. */
function readColors(bytes: Uint8Array, count: number): MeshAttribute | undefined {
  const mark = String.fromCharCode(...bytes.subarray(0, 76)).indexOf('COLOR=');
  const spare = (face: number): number => {
    const at = headerBytes + face * recordBytes + 48;
    return bytes[at] | (bytes[at + 1] << 8);
  };
  let coloured = mark >= 0;
  for (let face = 0; !coloured && face < count; face++) coloured = spare(face) >= 0x8000;
  if (!coloured) return undefined;
  const data = new Uint8Array(count * 9);
  for (let face = 0; face < count; face++) {
    const bits = spare(face);
    for (let at = 0; at < 9; at++) {
      const channel = at % 3;
      const own = Math.round((((bits >> (5 * (mark >= 0 ? channel : 2 - channel))) & 31) * 255) / 31);
      data[face * 9 + at] = mark >= 0 ? (bits >> 15 ? bytes[mark + 6 + channel] : own) : bits >> 15 ? own : 255;
    }
  }
  return { data, size: 3, normalized: true, srgb: true };
}

async function readAscii(reading: Reading): Promise<ModelMesh[]> {
  const scanner = new Scanner(narrowText(reading.bytes), reading.name);
  const meshes: ModelMesh[] = [];
  let [positions, normals] = [new Floats(), new Floats()];
  /** The name of the solid that is open. */
  let name: string | undefined;
  const close = (): void => {
    if (positions.length > 0) meshes.push(solid(name ?? '', positions.view().slice(), normals.view()));
    [positions, normals, name] = [new Floats(), new Floats(), undefined];
  };
  // Counting lines takes a pass over the text, so each kind of fault is told once.
  const told = new Set<string>();
  const warn = (reason: string): void => {
    if (!told.has(reason)) reading.warn(reason, { line: scanner.lineAt() });
    told.add(reason);
  };
  while (scanner.nextWord()) {
    if (startsWith(scanner, 'solid')) {
      if (name !== undefined) warn('"solid" comes again before "endsolid".');
      const earlier = positions.length > 0 ? '' : name;
      close();
      scanner.at += 'solid'.length;
      name = readName(scanner) || (earlier ?? '');
    } else if (startsWith(scanner, 'facet')) {
      if (name === undefined) warn('there is no "solid" before this facet.');
      name ??= '';
      const start = scanner.at;
      while (readFacets(scanner, positions, normals, scanner.at + sliceBytes)) {
        await reading.progress(scanner.at / scanner.bytes.length);
      }
      if (scanner.at === start) scanner.expected('"facet"');
    } else if (startsWith(scanner, 'endsolid') || scanner.take('end')) {
      if (name === undefined) warn('there is no "solid" for this "endsolid".');
      close();
      scanner.skipLine();
    } else if (!scanner.more()) scanner.skipLine();
    else if (name !== undefined) scanner.expected('"facet" or "endsolid"');
    else if (meshes.length === 0) scanner.expected('"solid"');
    else {
      warn('the text after "endsolid" is ignored.');
      scanner.skipLine();
    }
  }
  if (positions.length > 0) warn('the file ends without "endsolid", so it may be cut short.');
  close();
  if (meshes.length === 0) scanner.fail('the file has no triangles.');
  scanner.warnOfGuessedNames(reading);
  return meshes;
}

function startsWith({ bytes, at }: Scanner, word: string): boolean {
  return String.fromCharCode(...bytes.subarray(at, at + word.length)).toLowerCase() === word;
}

/** Some exporters write the whole file on one line. */
function readName(scanner: Scanner): string {
  const start = scanner.at;
  const line = scanner.rest();
  if (!/(^|\s)facet\s+normal\s/i.test(line)) return line;
  scanner.at = start;
  const words: string[] = [];
  while (scanner.nextWord() && !startsWith(scanner, 'facet')) words.push(scanner.word());
  return words.join(' ');
}

/** Returns true where it stopped at `stop`, and false at something that is no facet. */
function readFacets(scanner: Scanner, positions: Floats, normals: Floats, stop: number): boolean {
  const accept = (word: string): boolean => {
    while (scanner.nextWord() && scanner.bytes[scanner.at] === HASH) scanner.skipLine();
    return scanner.take(word);
  };
  while (scanner.at < stop) {
    if (!accept('facet')) return false;
    const hasNormal = accept('normal') && scanner.more();
    for (let axis = 0; axis < 3; axis++) normals.push(hasNormal ? scanner.number('a component of a normal') : 0);
    if (!accept('outer') || !accept('loop')) scanner.expected('"outer loop"');
    for (let corner = 0; corner < 3; corner++) {
      if (!accept('vertex')) scanner.expected('"vertex" (a facet has three)');
      for (let axis = 0; axis < 3; axis++) positions.push(scanner.finite('a coordinate'));
    }
    if (!accept('endloop') && !(accept('end') && accept('loop'))) scanner.expected('"endloop" after three vertices');
    if (!accept('endfacet') && !(accept('end') && accept('facet'))) scanner.expected('"endfacet"');
  }
  return true;
}

function solid(name: string, positions: Float32Array, faceNormals: Float32Array, color?: MeshAttribute): ModelMesh {
  for (let at = 0; at < faceNormals.length; at += 3) {
    const length = lengthAt(faceNormals, at);
    // Many exporters write zeros and leave the normal to the winding.
    if (!(length > 0 && length < Infinity)) faceVector(faceNormals, at, positions, at, at + 1, at + 2);
  }
  normalizeAll(faceNormals, 3);
  const normals = new Float32Array(positions.length);
  for (let at = 0; at < faceNormals.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      normals[at * 3 + axis] = normals[at * 3 + 3 + axis] = normals[at * 3 + 6 + axis] = faceNormals[at + axis];
    }
  }
  const attributes = {
    position: { data: positions, size: 3 },
    normal: { data: normals, size: 3 },
    ...(color && { color }),
  };
  return { name, parts: [{ geometry: { attributes, commands: [{ primitive: 'triangles' }] } }] };
}
