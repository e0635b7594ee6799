import { compile } from './embedded.js';
import { wasm } from './generated/zstandard.js';

interface Decoder {
  readonly memory: WebAssembly.Memory;
  malloc(size: number): number;
  free(address: number): void;
  /** Gives the length of the result, or a negative error. */
  ZSTD_decompress(to: number, capacity: number, from: number, length: number): number;
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Gives a function that expands data to at most `size` bytes. Its memory goes when it does. */
export async function loadZstandard(): Promise<(data: Uint8Array, size: number) => Uint8Array> {
  const module = await (compiled ??= compile(wasm, 'Zstandard decoder'));
  const { exports } = await WebAssembly.instantiate(module, { env: { emscripten_notify_memory_growth: () => 0 } });
  const decoder = exports as unknown as Decoder;
  return (data, size) => {
    const from = decoder.malloc(data.length + size);
    if (from === 0) throw new Error(`there is no memory for its ${size} bytes`);
    const [heap, to] = [new Uint8Array(decoder.memory.buffer), from + data.length];
    heap.set(data, from);
    const length = decoder.ZSTD_decompress(to, size, from, data.length);
    if (length < 0) throw new Error(`Zstandard's error ${-length}`);
    // Its own work may have grown the memory.
    const expanded = new Uint8Array(decoder.memory.buffer).slice(to, to + length);
    decoder.free(from);
    return expanded;
  };
}
