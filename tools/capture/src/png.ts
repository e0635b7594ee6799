import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { PNG } from 'pngjs';
import { checkImage, type RgbaImage } from './image.js';

const signature = Buffer.from('89504e470d0a1a0a', 'hex');

function decode(bytes: Uint8Array, subject: string): RgbaImage {
  const buffer = Buffer.from(bytes);
  if (!buffer.subarray(0, 8).equals(signature)) throw new Error(`${subject} is not a PNG: it lacks the signature.`);
  try {
    const { width, height, data } = PNG.sync.read(buffer);
    return { width, height, data: new Uint8Array(data) };
  } catch (cause) {
    throw new Error(`${subject} is a damaged or incomplete PNG.`, { cause });
  }
}

/**
 * Decodes any PNG to 8-bit RGBA, with no colour conversion or premultiplication.
 *
 * @example
 * const image = decodePng(await page.playwright.screenshot());
 */
export function decodePng(bytes: Uint8Array): RgbaImage {
  return decode(bytes, 'The data');
}

/**
 * Encodes an 8-bit RGBA PNG. The same pixels give the same bytes.
 *
 * @example
 * const bytes = encodePng({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) });
 */
export function encodePng(image: RgbaImage): Uint8Array {
  checkImage(image);
  const png = new PNG({ width: image.width, height: image.height });
  png.data.set(image.data);
  return PNG.sync.write(png);
}

/**
 * Reads a PNG file, as `decodePng` does.
 *
 * @example
 * const expected = await readPng('test/expected.png');
 */
export async function readPng(path: string): Promise<RgbaImage> {
  return decode(await readFile(path), path);
}

/**
 * Writes a PNG file, whole or not at all, and creates its folder.
 *
 * @example
 * await writePng('out/frame.png', await page.readCanvas());
 */
export async function writePng(path: string, image: RgbaImage): Promise<void> {
  const bytes = encodePng(image);
  const draft = `${path}.${randomUUID()}.tmp`;
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(draft, bytes);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}
