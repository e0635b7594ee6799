// Readers run where there is no canvas and no native library, so PNG is read and written over the platform's zlib.
import type { Pixels } from '../images/pixels.js';
import { concat } from './bytes.js';
import { deflate, inflate } from './deflate.js';

const signature = [0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10];
/** By colour type. */
const channelCounts = [1, 0, 3, 1, 2, 0, 4];
/** The first column and row of each interlaced pass, and its steps. */
const adam7 = ['0088', '4088', '0448', '2044', '0224', '1022', '0112'].map((pass) => Array.from(pass, Number));

function chunksOf(file: Uint8Array): Map<string, Uint8Array[]> {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = signature.length; at + 8 <= file.length; at += 12 + view.getUint32(at)) {
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)?.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  return chunks;
}

/** Takes the size that `imageSize` has judged. */
export async function decodePng(file: Uint8Array, width: number, height: number): Promise<Pixels> {
  const [depth, type, , , interlaced] = file.subarray(24, 29);
  const channels = channelCounts[type];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw new Error('its header is damaged');
  const chunks = chunksOf(file);
  const [palette, clear] = ['PLTE', 'tRNS'].map((name) => chunks.get(name)?.[0] ?? new Uint8Array(0));
  const passes = (interlaced ? adam7 : [[0, 0, 1, 1]]).map(([x, y, across, down]) => {
    const columns = Math.ceil((width - x) / across);
    const [rows, stride] = [columns && Math.ceil((height - y) / down), Math.ceil((columns * channels * depth) / 8)];
    return { x, y, across, down, columns, rows, stride };
  });
  const length = passes.reduce((sum, { rows, stride }) => sum + rows * (stride + 1), 0);
  const raw = await inflate(concat(chunks.get('IDAT') ?? []), length);

  const data = new Uint8Array(width * height * 4);
  const [samples, largest] = [new Uint16Array(4), 2 ** depth - 1];
  let at = 0;
  for (const { x, y, across, down, columns, rows, stride } of passes) {
    for (let row = 0, above: Uint8Array = new Uint8Array(stride); row < rows; row++) {
      const line = raw.subarray(at + 1, at + 1 + stride);
      unfilter(raw[at], line, above, Math.ceil((channels * depth) / 8));
      for (let column = 0, bit = 0, to = 4 * ((y + row * down) * width + x); column < columns; column++) {
        let keyed = clear.length === 2 * channels;
        for (let channel = 0; channel < channels; channel++, bit += depth) {
          const byte = line[bit >> 3];
          const value = depth === 16 ? byte * 256 + line[(bit >> 3) + 1] : (byte >> (8 - depth - (bit & 7))) & largest;
          keyed &&= value === clear[2 * channel] * 256 + clear[2 * channel + 1];
          samples[channel] = type === 3 ? value : (value * 255) / largest + 0.5;
        }
        for (let channel = 0; channel < 3; channel++) {
          data[to + channel] = type === 3 ? palette[3 * samples[0] + channel] : samples[channels < 3 ? 0 : channel];
        }
        data[to + 3] = type === 3 ? (clear[samples[0]] ?? 255) : type & 4 ? samples[channels - 1] : keyed ? 0 : 255;
        to += 4 * across;
      }
      above = line;
      at += stride + 1;
    }
  }
  return { width, height, data };
}

function unfilter(filter: number, line: Uint8Array, above: Uint8Array, step: number): void {
  for (let at = 0; filter > 0 && at < line.length; at++) {
    const left = at < step ? 0 : line[at - step];
    if (filter === 4) line[at] += paeth(left, above[at], at < step ? 0 : above[at - step]);
    else line[at] += filter === 1 ? left : filter === 2 ? above[at] : (left + above[at]) >> 1;
  }
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  return fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner;
}

export async function encodePng({ width, height, data }: Pixels): Promise<Uint8Array> {
  const stride = 4 * width;
  const raw = new Uint8Array(height * (stride + 1));
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    raw[to++] = 4;
    for (let at = 0; at < stride; at++, from++) {
      const corner = y && at > 3 ? data[from - stride - 4] : 0;
      raw[to++] = data[from] - paeth(at > 3 ? data[from - 4] : 0, y ? data[from - stride] : 0, corner);
    }
  }
  const header = Uint8Array.of(...word(width), ...word(height), 8, 6, 0, 0, 0);
  const chunks = [chunk('IHDR', header), chunk('IDAT', await deflate(raw)), chunk('IEND', new Uint8Array(0))];
  return concat([Uint8Array.from(signature), ...chunks]);
}

const word = (value: number): Uint8Array => Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);

function chunk(type: string, data: Uint8Array): Uint8Array {
  const body = concat([new TextEncoder().encode(type), data]);
  let crc = -1;
  for (let at = 0; at < body.length; at++) {
    crc ^= body[at];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return concat([word(data.length), body, word(~crc)]);
}
