import { DeviceBuffer } from '../resources/buffer.js';
import { uniformAlignment } from '../state/capabilities.js';
import { checkInteger } from '../support/checks.js';
import { fail } from '../support/errors.js';

/** The bytes of a uniform block (std140) or a storage block (std430), somewhere in a buffer. */
export interface BufferRange {
  readonly buffer: DeviceBuffer;
  /** A multiple of 256. */
  readonly offset?: number;
  /** In bytes. It sets the length of a storage block's last array. Default: to the buffer's end. */
  readonly size?: number;
}

/** The buffer that a value is, or is a range of. */
export function bufferOf(value: unknown): DeviceBuffer | undefined {
  const buffer = value instanceof DeviceBuffer ? value : (value as BufferRange | undefined)?.buffer;
  return buffer instanceof DeviceBuffer ? buffer : undefined;
}

export function bufferRange(subject: string, block: string, value: unknown, minSize: number): Required<BufferRange> {
  const buffer = bufferOf(value) ?? fail('uniform/type', subject, `"${block}" is a storage block. Give it a buffer.`);
  const { offset = 0, size = buffer.size - offset } = value === buffer ? {} : (value as BufferRange);
  if (checkInteger(subject, 'offset', offset, 0) % uniformAlignment !== 0) {
    const problem = `block "${block}" cannot start at byte ${offset}`;
    fail('uniform/alignment', subject, `${problem}. Use a multiple of ${uniformAlignment}.`);
  }
  if (!(size >= minSize && offset + size <= buffer.size)) {
    const problem = `block "${block}" needs bytes ${offset} to ${offset + Math.max(size, minSize)}`;
    const available = Math.min(buffer.size, offset + size);
    fail('uniform/range', subject, `${problem}, but has up to ${available} of ${buffer.subject}. Make it larger.`);
  }
  return { buffer, offset, size: size - (size % 4) };
}
