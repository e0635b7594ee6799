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
  // The choice shifts the costs, and a second round follows them.
  const chosen = encode(encode(stream, bytes, count, stride), bytes, count, stride);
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
  // A group takes at most 24 bytes and its header.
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
        let [best, least] = [0, Infinity];
        for (let mode = 1; mode < 4; mode++) {
          let cost = 0;
          for (let at = end, stop = writeGroup(out, end, group, 1 << mode); at < stop; at++) cost += costs[out[at]];
          if (cost >= least) continue;
          best = mode;
          least = cost;
        }
        out[header + (index >> 2)] |= best << (2 * (index & 3));
        end = writeGroup(out, end, group, 1 << best);
      }
    }
  }
  out.set(tail, end);
  return out.slice(0, end + tail.length);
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
