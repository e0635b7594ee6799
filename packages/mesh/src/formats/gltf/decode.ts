import type { GLTF } from '@gltf-transform/core';
import { reasonOf } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import type { AttributeArray } from '../../mesh.js';
import { Accessors } from './accessors.js';
import { dracoName, meshoptNames, type MeshoptView } from './check-json.js';
import type { GltfFile } from './container.js';

/** The bytes behind a URI, or why they could not be had. */
export async function readUri(uri: string, reading: Reading): Promise<Uint8Array | string> {
  if (!uri.startsWith('data:')) return reading.sideFile(decodePath(uri));
  try {
    return new Uint8Array(await (await fetch(uri)).arrayBuffer());
  } catch {
    return 'is not a valid data URI';
  }
}

export function decodePath(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    // Many exporters do not escape, so a name such as "50% grey.png" is meant as it stands.
    return uri;
  }
}

export async function readBuffers(file: GltfFile, reading: Reading): Promise<Uint8Array[]> {
  const { buffers = [], bufferViews = [] } = file.json;
  const needed = new Set(
    bufferViews.map((view) => ((view.extensions?.[meshoptNames[0]] as GLTF.IBufferView | undefined) ?? view).buffer),
  );
  return Promise.all(
    buffers.map(async ({ uri }, index) => {
      if (!needed.has(index)) return new Uint8Array(0);
      if (typeof uri !== 'string')
        return file.binary ?? file.fail(['buffers', index], 'has no uri, and there is no binary chunk.');
      const bytes = await readUri(uri, reading);
      if (typeof bytes !== 'string') return bytes;
      const advice = uri.startsWith('data:') ? '' : ' Keep it beside the .gltf file.';
      return file.fail(['buffers', index], `("${uri.slice(0, 200)}") ${bytes}.${advice}`);
    }),
  );
}

async function startDecoder<T>(file: GltfFile, codec: string, start: () => Promise<T>): Promise<T> {
  try {
    // An empty module, so that a page which forbids them is told before it downloads one.
    await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
  } catch {
    const fix = "Add 'wasm-unsafe-eval' to the content security policy's script-src, or save the file uncompressed.";
    file.fail([], `is compressed with ${codec}, whose decoder is WebAssembly, which may not run here. ${fix}`);
  }
  return start().catch((error: unknown) =>
    file.fail(
      [],
      `needs the ${codec} decoder, which did not load (${reasonOf(error)}). Check the network, and reload.`,
    ),
  );
}

/** Undoes meshopt and Draco compression. Their decoders load only when needed. */
export async function decodeAccessors(file: GltfFile, buffers: Uint8Array[]): Promise<Accessors> {
  const { bufferViews = [], meshes = [] } = file.json;
  const packed = bufferViews.map(({ extensions }) => extensions?.[meshoptNames[0]] as MeshoptView | undefined);
  const meshopt = packed.some(Boolean)
    ? await startDecoder(file, 'meshopt', async () => {
        const { MeshoptDecoder } = await import('meshoptimizer/decoder');
        await MeshoptDecoder.ready;
        return MeshoptDecoder;
      })
    : undefined;
  const failure = (path: (string | number)[], error: unknown): never =>
    file.fail(path, `could not be decoded (${reasonOf(error)}).`);
  const views = bufferViews.map((view, index) => {
    const stream = packed[index];
    const { buffer, byteOffset = 0, byteLength } = stream ?? view;
    const bytes = buffers[buffer].subarray(byteOffset, byteOffset + byteLength);
    if (!stream) return bytes;
    const target = new Uint8Array(stream.count * stream.byteStride);
    try {
      meshopt?.decodeGltfBuffer(target, stream.count, stream.byteStride, bytes, stream.mode, stream.filter);
    } catch (error) {
      failure(['bufferViews', index], error);
    }
    return target;
  });

  const compressed = meshes.flatMap(({ primitives }) => primitives.filter(({ extensions }) => extensions?.[dracoName]));
  if (compressed.length === 0) return new Accessors(file, views, new Map<number, AttributeArray>());
  const decode = await startDecoder(file, 'Draco', async () => {
    const { decodeDraco, startDraco } = await import('./draco.js');
    return decodeDraco.bind(undefined, await startDraco());
  });
  const decoded = await decode(file.json, compressed, views).catch((error: unknown) => failure(['bufferViews'], error));
  return new Accessors(file, views, decoded);
}
