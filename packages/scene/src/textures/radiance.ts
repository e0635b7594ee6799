import { checkImageSize } from '@biprism/mesh/internal';
import { halfOne, toFiniteHalf } from './half.js';
import { pacer, type DecodeOptions, type TexelPicture } from './picture.js';

function readHeader(file: Uint8Array): { axes: { name: string; rising: boolean; size: number }[]; start: number } {
  const text = new TextDecoder('latin1').decode(file.subarray(0, 1 << 16));
  const found = /\n *([-+])([XY]) +(\d+) +([-+])(?!\2)([XY]) +(\d+) *\r?\n/.exec(text);
  if (!found) throw new Error('its header has no line with the size, such as "-Y 512 +X 1024". Save it again.');
  const format = /^FORMAT=\s*(\S+)/m.exec(text.slice(0, found.index))?.[1] ?? 'rgbe';
  if (!/rgbe$/i.test(format)) throw new Error(`its format is ${format}. Save it as 32-bit_rle_rgbe, or as EXR.`);
  const axes = [1, 4].map((at) => ({ rising: found[at] === '+', name: found[at + 1], size: Number(found[at + 2]) }));
  return { axes, start: found.index + found[0].length };
}

/** Fills `line` with RGBE from any of the three encodings, and gives where the next line starts. */
function readLine(file: Uint8Array, at: number, line: Uint8Array): number {
  const length = line.length / 4;
  const need = (bytes: number): void => {
    if (at + bytes > file.length)
      throw new Error(`it ends at byte ${file.length}, before its last pixel. Copy or save it again.`);
  };
  const damaged = (): Error => new Error(`the run at byte ${at} does not fit its row. Copy or save it again.`);
  need(4);
  if (length >= 8 && file[at] === 2 && file[at + 1] === 2 && file[at + 2] < 128) {
    if (((file[at + 2] << 8) | file[at + 3]) !== length) throw damaged();
    at += 4;
    for (let channel = 0; channel < 4; channel++) {
      for (let x = 0; x < length;) {
        need(2);
        const isRun = file[at] > 128;
        const count = isRun ? file[at] - 128 : file[at];
        if (count === 0 || x + count > length) throw damaged();
        const size = isRun ? 2 : 1 + count;
        need(size);
        for (let i = 0; i < count; i++) line[4 * x++ + channel] = file[at + 1 + (isRun ? 0 : i)];
        at += size;
      }
    }
    return at;
  }
  for (let x = 0, scale = 1; x < length; at += 4) {
    need(4);
    if (file[at] === 1 && file[at + 1] === 1 && file[at + 2] === 1) {
      // The old encoding repeats the pixel before, and each further marker gives the count's next byte.
      const end = x + file[at + 3] * scale;
      if (x === 0 || !(end <= length)) throw damaged();
      for (; x < end; x++) line.copyWithin(4 * x, 4 * x - 4, 4 * x);
      scale *= 256;
    } else {
      for (let channel = 0; channel < 4; channel++) line[4 * x + channel] = file[at + channel];
      x++;
      scale = 1;
    }
  }
  return at;
}

/** By exponent and mantissa. */
let halves: Uint16Array | undefined;

/** Reads a Radiance HDR file, stored from any corner and by rows or columns. */
export async function decodeRadiance(
  file: Uint8Array,
  { flipY = false, signal }: DecodeOptions,
): Promise<TexelPicture> {
  const { axes, start } = readHeader(file);
  const [width, height] = ['X', 'Y'].map((wanted) => axes.find(({ name }) => name === wanted)!.size);
  checkImageSize(width, height);
  const [outer, inner] = axes.map(({ name, rising, size }) => {
    const stride = name === 'X' ? 4 : 4 * width;
    // The file's y points up.
    const forward = name === 'X' ? rising : rising === flipY;
    return { size, first: forward ? 0 : stride * (size - 1), step: forward ? stride : -stride };
  });
  halves ??= new Uint16Array(1 << 16).map((_, key) =>
    key < 256 ? 0 : toFiniteHalf((key & 255) * 2 ** ((key >> 8) - 136)),
  );

  const texels = new Uint16Array(4 * width * height);
  const line = new Uint8Array(4 * inner.size);
  const pace = pacer(signal);
  for (let row = 0, at = start; row < outer.size; row++) {
    at = readLine(file, at, line);
    for (
      let from = 0, to = outer.first + row * outer.step + inner.first;
      from < line.length;
      from += 4, to += inner.step
    ) {
      for (let channel = 0; channel < 3; channel++)
        texels[to + channel] = halves[(line[from + 3] << 8) | line[from + channel]];
      texels[to + 3] = halfOne;
    }
    await pace();
  }
  return { type: '2d', width, height, layers: 1, format: 'rgba16float', texels };
}
