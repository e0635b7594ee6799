// three.js's reader does the decoding. It trusts its input, so the header and the chunks are checked here first.
import { checkImageSize, flipRows, reasonOf } from '@biprism/mesh/internal';
import { parseExr } from './generated/exr.js';
import { finiteHalf } from './half.js';
import type { DecodeOptions, TexelPicture } from './picture.js';

const [tiled, deep, multipart] = [2, 8, 16];
const typeNames = ['uint', 'half', 'float'];

interface Header {
  readonly width: number;
  readonly height: number;
  /** Each one's type: 0 for integers, 1 for half floats and 2 for floats. */
  readonly channels: ReadonlyMap<string, number>;
}

/** Of the first part. It throws a `RangeError` if the file is cut short. */
function readHeader(file: Uint8Array): Header {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const flags = view.getUint8(5);
  if (flags & deep) throw new Error('it holds deep pixels. Flatten it.');
  let at = 8;
  const word = (): string => {
    let text = '';
    for (let code; (code = view.getUint8(at++));) text += String.fromCharCode(code);
    return text;
  };
  const attributes = new Map<string, number>();
  do {
    for (let name; (name = word()); at += 4 + view.getUint32(at, true)) {
      word();
      if (!attributes.has(name)) attributes.set(name, at + 4);
    }
  } while (flags & multipart && view.getUint8(at));

  const window = attributes.get('dataWindow') ?? -1;
  const [width, height] = [0, 4].map(
    (axis) => view.getInt32(window + axis + 8, true) - view.getInt32(window + axis, true) + 1,
  );
  checkImageSize(width, height);

  // The table of chunks reaches to the first of them.
  for (let end = Infinity; !(flags & multipart) && at < end; at += 8) {
    const chunk = Number(view.getBigUint64(at, true));
    const sizeAt = chunk + (flags & tiled ? 16 : 4);
    if (chunk <= at || sizeAt + 4 + view.getUint32(sizeAt, true) > file.length) throw new RangeError();
    end = Math.min(end, chunk);
  }

  const channels = new Map<string, number>();
  at = attributes.get('channels') ?? -1;
  for (let name; (name = word()); at += 16) channels.set(name, view.getInt32(at, true));
  return { width, height, channels };
}

function checkChannels(channels: Header['channels']): void {
  if ([...channels.values()].some((type) => !(type in typeNames))) throw new RangeError();
  const hasColor = channels.has('Y') || [...'RGB'].every((name) => channels.has(name));
  const types = new Set([...'RGBAY'].flatMap((name) => channels.get(name) ?? []));
  if (hasColor && types.size === 1 && ![...channels.values()].includes(0)) return;
  const list = [...channels].slice(0, 8).map(([name, type]) => `${name} (${typeNames[type]})`);
  throw new Error(`its channels are ${list.join(', ')}. Save it as RGB, RGBA or Y, all half or all float.`);
}

function readPixels(file: Uint8Array): Uint16Array {
  try {
    return parseExr(file.slice().buffer).data;
  } catch (cause) {
    // Only the reader's own errors say anything to the file's owner.
    const reason =
      /^THREE\.EXRLoader\S* (?!undefined)(.*)/.exec(reasonOf(cause))?.[1] ??
      'they are damaged, or stored in a rare way';
    throw new Error(`its pixels cannot be decoded (${reason}). Save it again, with ZIP or PIZ compression.`, { cause });
  }
}

export function decodeExr(file: Uint8Array, { flipY }: DecodeOptions): TexelPicture {
  let header: Header;
  try {
    header = readHeader(file);
    checkChannels(header.channels);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Error(`it is damaged, or cut short at byte ${file.length}. Copy or save it again.`, { cause: error });
  }
  const { width, height } = header;
  const texels = readPixels(file);
  for (let i = 0; i < texels.length; i++) texels[i] = finiteHalf(texels[i]);
  // The reader gives the bottom row first.
  if (!flipY) flipRows(texels, height);
  return { type: '2d', width, height, layers: 1, format: 'rgba16float', texels };
}
