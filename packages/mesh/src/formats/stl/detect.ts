import { narrowText } from '../../io/text.js';

export const headerBytes = 84;
export const recordBytes = 50;

/** Whether the file is exactly as long as a binary STL with its triangle count. */
export function fitsBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < headerBytes) return false;
  const count = new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  return bytes.length === headerBytes + count * recordBytes;
}

/** A binary header may begin with "solid" too, but control bytes follow it, in the count if nowhere else. */
export function isAsciiStl(bytes: Uint8Array): boolean {
  if (fitsBinaryStl(bytes)) return false;
  const head = String.fromCharCode(...narrowText(bytes.subarray(0, 2048)));
  // eslint-disable-next-line no-control-regex
  const isText = !/[\0-\x08]/.test(head.slice(0, 100));
  return isText && (/^\s*solid/i.test(head) || /\bfacet\s+normal\b/i.test(head));
}
