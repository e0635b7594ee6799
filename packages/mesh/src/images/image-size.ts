// A few bytes can claim gigabytes of pixels, so an image's size is read and judged before anything decodes it.

export const maxImageBytes = 2 ** 29;
const maxSide = 16384;
const maxPixels = 2 ** 27;

type Size = [width: number, height: number];

/** @param layers Faces, layers or slices, which count together. */
export function checkImageSize(width: number, height: number, layers = 1): void {
  const size = `it is ${width}×${height}${layers > 1 ? `×${layers}` : ''} pixels`;
  if (!(width >= 1 && height >= 1)) throw new Error(`${size}, so it is empty or damaged. Save it again.`);
  if (Math.max(width, height) > maxSide || width * height * layers > maxPixels) {
    throw new Error(`${size}, over the limit of ${maxSide} a side and ${maxPixels} in all. Make it smaller.`);
  }
}

function jpegSize(view: DataView): Size {
  for (let at = 2; ;) {
    const marker = view.getUint8(at + 1);
    // Decoders skip stray bytes and padding between segments.
    if (view.getUint8(at) !== 0xff || marker === 0xff || marker === 0) at++;
    else if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker))
      return [view.getUint16(at + 7), view.getUint16(at + 5)];
    else at += 2 + view.getUint16(at + 2);
  }
}

function webpSize(view: DataView): Size {
  const kind = String.fromCharCode(view.getUint8(15));
  if (kind === 'X') return [(view.getUint32(23, true) >>> 8) + 1, (view.getUint32(26, true) >>> 8) + 1];
  if (kind !== 'L') return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  const bits = view.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >> 14) & 0x3fff) + 1];
}

/** The largest of its items, as the others are tiles and thumbnails. */
function avifSize(view: DataView): Size | undefined {
  const headers: Record<string, number> = { meta: 12, iprp: 8, ipco: 8 };
  let size: Size | undefined;
  for (let at = 0; at + 20 <= view.byteLength;) {
    const type = String.fromCharCode(...[4, 5, 6, 7].map((index) => view.getUint8(at + index)));
    if (type === 'ispe') {
      const found: Size = [view.getUint32(at + 12), view.getUint32(at + 16)];
      if (!size || found[0] * found[1] > size[0] * size[1]) size = found;
    }
    const step = headers[type] ?? view.getUint32(at);
    if (step < 8) break;
    at += step;
  }
  return size;
}

const readers: Record<string, (view: DataView) => Size | undefined> = {
  'image/png': (view) => [view.getUint32(16), view.getUint32(20)],
  'image/jpeg': jpegSize,
  'image/webp': webpSize,
  'image/avif': avifSize,
  'image/gif': (view) => [view.getUint16(6, true), view.getUint16(8, true)],
  'image/bmp': (view) =>
    view.getUint32(14, true) === 12
      ? [view.getUint16(18, true), view.getUint16(20, true)]
      : [view.getInt32(18, true), Math.abs(view.getInt32(22, true))],
  'image/ktx2': (view) => [view.getUint32(20, true), view.getUint32(24, true) || 1],
  'image/x-tga': (view) => [view.getUint16(12, true), view.getUint16(14, true)],
};

/** The size that a file's header states, if its type is known here. It throws for one that is cut short or too large. */
export function imageSize(data: Uint8Array, mimeType: string): Size | undefined {
  let size: Size | undefined;
  try {
    size = readers[mimeType]?.(new DataView(data.buffer, data.byteOffset, data.length));
  } catch {
    throw new Error(`it ends at byte ${data.length}, inside its header. Copy or save it again.`);
  }
  if (size) checkImageSize(...size);
  return size;
}
