// EXT_meshopt_compression stores each group of 16 byte differences in 0, 2, 4 or 8 bits each, and meshoptimizer takes the
// width that needs the fewest bytes. A served file is gzipped as well, where a common byte costs less than a rare one.
// Choosing the widths by that cost gives a stream that any decoder reads, and that gzips up to 4% smaller.
import { deflate } from '../io/deflate.js';

const groupSize = 16;
/** Below this many bytes, how often each occurs says too little. */
const leastBytes = 1024;

/** Takes meshoptimizer's stream of `count` vertices, and their bytes. */
export async function widthsForGzip(
  stream: Uint8Array,
  bytes: Uint8Array,
  count: number,
  stride: number,
): Promise<Uint8Array> {
  if (stream.length < leastBytes) return stream;
  const chosen = encode(stream, bytes, count, stride);
  // The costs know nothing of repeats, which gzip finds too.
  const [before, after] = await Promise.all([stream, chosen].map(deflate));
  return after.length < before.length ? chosen : stream;
}

/** The bits that an entropy coder would spend on each value of a byte. */
function costsIn(stream: Uint8Array): Float64Array {
  const counts = new Float64Array(256).fill(0.5);
  for (let at = 0; at < stream.length; at++) counts[stream[at]]++;
  return counts.map((count) => Math.log2(stream.length / count));
}

function encode(earlier: Uint8Array, bytes: Uint8Array, count: number, stride: number): Uint8Array {
  const costs = costsIn(earlier);
  const blockSize = Math.min(256, Math.floor(8192 / stride / groupSize) * groupSize);
  const tail = earlier.subarray(-Math.max(32, stride));
  // A group takes at most 24 bytes and its header. Pages that stay unwritten cost nothing.
  const out = new Uint8Array(1 + Math.ceil(count / groupSize) * stride * 25 + tail.length);
  const group = new Uint8Array(groupSize);
  out[0] = earlier[0];
  let end = 1;
  for (let first = 0; first < count; first += blockSize) {
    const last = Math.min(first + blockSize, count);
    const groups = Math.ceil((last - first) / groupSize);
    for (let byte = 0; byte < stride; byte++) {
      const header = end;
      out.fill(0, header, (end += Math.ceil(groups / 4)));
      for (let index = 0, vertex = first; index < groups; index++) {
        let any = 0;
        for (let at = 0; at < groupSize; at++, vertex++) {
          const from = vertex * stride + byte;
          const change = vertex > 0 && vertex < last ? ((bytes[from] - bytes[from - stride]) << 24) >> 24 : 0;
          any |= group[at] = (change << 1) ^ (change >> 7);
        }
        if (!any) continue;
        const best = cheapestMode(group, costs);
        out[header + (index >> 2)] |= best << (2 * (index & 3));
        end = writeGroup(out, end, group, 1 << best);
      }
    }
  }
  out.set(tail, end);
  return out.slice(0, end + tail.length);
}

/** 1, 2 or 3, for 2, 4 or 8 bits. */
function cheapestMode(group: Uint8Array, costs: Float64Array): number {
  let two = 0;
  let four = 0;
  let eight = 0;
  for (let at = 0, pairs = 0, nibbles = 0; at < groupSize; at++) {
    const value = group[at];
    pairs = ((pairs << 2) | Math.min(value, 3)) & 255;
    nibbles = ((nibbles << 4) | Math.min(value, 15)) & 255;
    if (value >= 3) two += costs[value];
    if (value >= 15) four += costs[value];
    eight += costs[value];
    if (at % 2 === 1) four += costs[nibbles];
    if (at % 4 === 3) two += costs[pairs];
  }
  return two <= four && two <= eight ? 1 : four <= eight ? 2 : 3;
}

/** A value that does not fit its bits is written as all ones, and follows in full. Gives where the group ends. */
function writeGroup(out: Uint8Array, start: number, group: Uint8Array, bits: number): number {
  const escape = (1 << bits) - 1;
  let end = start + 2 * bits;
  for (let at = 0, packed = 0; at < groupSize; at++) {
    packed = (packed << bits) | Math.min(group[at], escape);
    out[start + ((at * bits) >> 3)] = packed;
    if (bits < 8 && group[at] >= escape) out[end++] = group[at];
  }
  return end;
}
