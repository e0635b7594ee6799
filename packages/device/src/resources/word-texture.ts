// WebGL2 shaders cannot read buffers, so those that must are given the same words as a texture. See
// docs/program-format.md.
import { checkInteger } from '../support/checks.js';
import type { DeviceBuffer } from './buffer.js';
import type { Context } from './context.js';
import { Texture } from './texture.js';

/** @param words Its contents, or how many it holds. */
export function createWordTexture(context: Context, subject: string, words: Uint32Array | number): Texture {
  const count = typeof words === 'number' ? words : words.length;
  const { maxTextureSize } = context.backend.limits;
  const rowWords = maxTextureSize < 4096 ? 2048 : 4096;
  checkInteger(subject, 'the bytes that a shader fetches', 4 * count, 0, 4 * rowWords * maxTextureSize);
  const width = Math.min(rowWords, count || 1);
  const height = Math.ceil((count || 1) / rowWords);
  const texture = new Texture(context, { format: 'r32uint', width, height });
  if (typeof words === 'number') return texture;
  const padded = new Uint32Array(width * height);
  padded.set(words);
  texture.write(padded);
  return texture;
}

/** A texture of the buffer's present contents. The GPU copies them again after each change. */
export function wordsOf(buffer: DeviceBuffer): Texture {
  const { context } = buffer;
  buffer.check(context);
  const count = Math.ceil(buffer.size / 4);
  const texture = (buffer.words ??= createWordTexture(context, buffer.subject, count));
  if (!buffer.changed) return texture;
  buffer.changed = false;
  context.noteChange(texture.handle);
  const { width } = texture;
  const rows = Math.floor(count / width);
  const corner = { level: 0, x: 0, layer: 0, layers: 1 };
  if (rows > 0) texture.handle.copyFrom(buffer.handle, 0, { ...corner, y: 0, width, height: rows });
  if (count % width > 0) {
    texture.handle.copyFrom(buffer.handle, 4 * rows * width, { ...corner, y: rows, width: count % width, height: 1 });
  }
  return texture;
}
