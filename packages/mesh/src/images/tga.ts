import { imageSize } from './image-size.js';
import type { Pixels } from './pixels.js';

const headerSize = 18;
const [mapped, trueColor, grey] = [1, 2, 3];
const colorDepths = [15, 16, 24, 32];

/** TGA has no signature, so this asks whether the header makes sense. */
export function isTga(file: Uint8Array): boolean {
  if (file.length < headerSize || file[1] > 1) return false;
  const [kind, depth] = [file[2] & ~8, file[16]];
  if (kind === trueColor) return colorDepths.includes(depth);
  return (
    (kind === grey || (kind === mapped && file[1] === 1 && colorDepths.includes(file[7]))) && [8, 16].includes(depth)
  );
}

/** As RGBA from the lowest byte up. */
function readColor(file: Uint8Array, at: number, depth: number, hasAlpha: boolean): number {
  if (depth > 16)
    return file[at + 2] | (file[at + 1] << 8) | (file[at] << 16) | ((depth > 24 ? file[at + 3] : 255) << 24);
  const bits = file[at] | (file[at + 1] << 8);
  const channel = (shift: number): number => Math.round((((bits >> shift) & 31) * 255) / 31);
  return (
    channel(10) | (channel(5) << 8) | (channel(0) << 16) | ((depth === 16 && hasAlpha && bits < 0x8000 ? 0 : 255) << 24)
  );
}

/** Reads true colour, grey and colour-mapped files, plain or run-length encoded, from any corner. */
export function decodeTga(file: Uint8Array): Pixels {
  const [width, height] = imageSize(file, 'image/x-tga')!;
  if (!isTga(file))
    throw new Error(`its TGA type ${file[2]} with ${file[16]} bits a pixel is unknown. Save it as PNG.`);
  const [kind, hasRuns, depth, flags] = [file[2] & ~8, file[2] > 8, file[16], file[17]];
  const [firstEntry, entries, entryDepth] = [file[3] | (file[4] << 8), file[5] | (file[6] << 8), file[7]];
  const [size, entrySize, hasAlpha] = [(depth + 7) >> 3, (entryDepth + 7) >> 3, (flags & 15) > 0];
  const palette = headerSize + file[0];
  let at = palette + file[1] * entries * entrySize;
  const need = (bytes: number): void => {
    if (at + bytes > file.length)
      throw new Error(`it ends at byte ${file.length}, before its last pixel. Copy or save it again.`);
  };
  const next = (): number => {
    need(size);
    const from = at;
    at += size;
    if (kind === trueColor) return readColor(file, from, depth, hasAlpha);
    if (kind === grey) return (file[from] * 0x10101) | ((size > 1 ? file[from + 1] : 255) << 24);
    const entry = (file[from] | (size > 1 ? file[from + 1] << 8 : 0)) - firstEntry;
    if (entry < 0 || entry >= entries)
      throw new Error(`byte ${from} names a colour that its map lacks. Save it again.`);
    return readColor(file, palette + entry * entrySize, entryDepth, hasAlpha);
  };

  const count = width * height;
  need(hasRuns ? Math.ceil(count / 128) * (1 + size) : count * size);
  const texels = new Uint32Array(count);
  for (let index = 0; index < count;) {
    need(1);
    const packet = hasRuns ? file[at++] : 127;
    const end = Math.min(count, index + (packet & 127) + 1);
    if (packet > 127) texels.fill(next(), index, end);
    else for (; index < end; index++) texels[index] = next();
    index = end;
  }

  // Reversing all turns it both ways, and reversing each row then leaves the one that is wanted.
  const [fromBottom, fromRight] = [!(flags & 32), !!(flags & 16)];
  if (fromBottom) texels.reverse();
  for (let y = 0; fromBottom !== fromRight && y < height; y++) texels.subarray(y * width, (y + 1) * width).reverse();
  // Many writers leave a fourth byte at zero and mean opaque, while others fill it and do not declare it.
  if (!hasAlpha && texels.every((texel) => texel >>> 24 === 0))
    texels.forEach((_, index) => (texels[index] |= 255 << 24));
  return { width, height, data: new Uint8Array(texels.buffer) };
}
