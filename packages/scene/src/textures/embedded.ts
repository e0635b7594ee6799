// The build writes WebAssembly and workers into modules, gzipped and as base64.
import { reasonOf } from '@biprism/mesh/internal';

export function unpack(base64: string): Promise<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

export async function compile(base64: string, name: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await unpack(base64)).catch((cause: unknown) => {
    const fix = "A content security policy must allow script-src 'wasm-unsafe-eval'.";
    throw new Error(`the ${name} cannot start (${reasonOf(cause)}). ${fix}`, { cause });
  });
}
