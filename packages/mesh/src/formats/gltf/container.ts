import type { GLTF } from '@gltf-transform/core';
import { reasonOf, type Place } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import { decodeText, narrowText } from '../../io/text.js';
import { binaryChunk, glbMagic, jsonChunk } from './names.js';

export type JsonPath = readonly (string | number)[];

export function pathText(path: JsonPath): string {
  return path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1);
}

/** The JSON and the binary chunk of a .gltf or .glb file. */
export class GltfFile {
  readonly json: GLTF.IGLTF;
  readonly binary: Uint8Array | undefined;
  readonly #reading: Reading;
  readonly #text: string;
  readonly #isGlb: boolean;

  constructor(reading: Reading) {
    const { bytes } = reading;
    this.#reading = reading;
    this.#isGlb = bytes[0] === (glbMagic & 255);
    const chunks = this.#isGlb ? readChunks(reading) : { json: bytes, binary: undefined };
    this.binary = chunks.binary;
    // Some writers pad with zeros where the format wants spaces.
    this.#text = decodeText(narrowText(chunks.json)).replace(/\0{1,4}$/, '');
    try {
      this.json = JSON.parse(this.#text) as GLTF.IGLTF;
    } catch (error) {
      const reason = reasonOf(error).replace(/\s+/g, ' ');
      const offset = /position (\d+)/.exec(reason)?.[1] ?? firstStray(this.#text);
      reading.fail(this.#placeAt(Number(offset)), `this is not valid JSON (${reason}).`);
    }
  }

  /** Fails at a value in the JSON. `reason` continues a sentence whose subject is that value. */
  fail(path: JsonPath, reason: string): never {
    return this.#reading.fail(this.placeOf(path), `${pathText(path) || 'the glTF data'} ${reason}`);
  }

  /** Where the value starts, or the nearest one around it that is there. */
  placeOf(path: JsonPath): Place {
    const here: (string | number)[] = [];
    let [offset, depth, isKey] = [0, 0, false];
    for (const { 0: token, index } of this.#text.matchAll(tokens)) {
      if (token === '}' || token === ']') {
        here.pop();
        isKey = false;
      } else if (token === ',') {
        const last = here[here.length - 1];
        isKey = typeof last === 'string';
        if (typeof last === 'number') here[here.length - 1] = last + 1;
      } else if (isKey) {
        here[here.length - 1] = token.slice(1, -1);
        isKey = false;
      } else if (token !== ':') {
        if (here.length > depth && here.every((key, at) => key === path[at])) [offset, depth] = [index, here.length];
        if (depth === path.length) break;
        if (token === '{' || token === '[') here.push(token === '[' ? 0 : '');
        isKey = token === '{';
      }
    }
    return this.#placeAt(offset);
  }

  #placeAt(offset: number): Place {
    const before = this.#text.slice(0, offset);
    return this.#isGlb
      ? { byte: 20 + new TextEncoder().encode(before).length }
      : { line: before.split(/\r\n?|\n/).length };
  }
}

const tokens = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]|[^\s{}[\]:,"]+/g;

/** Not every engine's message has a position. */
function firstStray(text: string): number {
  let last = '';
  for (const { 0: token, index } of text.matchAll(tokens)) {
    if (!/^(["{}[\]:,]|-?\d|(true|false|null)$)/.test(token) || (last === ',' && '}],'.includes(token))) return index;
    last = token;
  }
  return text.length;
}

function readChunks(reading: Reading): { json: Uint8Array; binary: Uint8Array | undefined } {
  const { bytes } = reading;
  const { length } = bytes;
  if (length < 20) reading.fail({ byte: length }, `the file has ${length} bytes, but a GLB header needs 20.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  const word = (at: number): number => view.getUint32(at, true);
  if (word(0) !== glbMagic) reading.fail({ byte: 0 }, 'the file starts with neither "glTF" nor "{".');
  if (word(4) !== 2) reading.fail({ byte: 4 }, `this is GLB version ${word(4)}. Convert it to glTF 2.0.`);
  const end = word(8);
  if (end > length)
    reading.fail({ byte: 8 }, `the header states ${end} bytes, but the file has ${length}. It is cut short.`);
  const chunkAt = (at: number): Uint8Array => {
    if (at + 8 + word(at) <= end) return bytes.subarray(at + 8, at + 8 + word(at));
    return reading.fail({ byte: at }, `a chunk of ${word(at)} bytes runs past the file's end at ${end}.`);
  };
  if (word(16) !== jsonChunk) reading.fail({ byte: 16 }, 'the first chunk is not JSON.');
  const json = chunkAt(12);
  const next = 20 + json.length;
  return { json, binary: next + 8 <= end && word(next + 4) === binaryChunk ? chunkAt(next) : undefined };
}
