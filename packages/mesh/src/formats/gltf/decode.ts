import { Logger, WebIO, type Document, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { reasonOf } from '../../io/mesh-error.js';
import type { Reading } from '../../io/reading.js';
import { dracoName, meshoptNames } from './check-json.js';
import type { GltfFile } from './container.js';

let draco: Promise<object> | undefined;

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

async function startDecoder(file: GltfFile, codec: string, start: () => Promise<object>): Promise<object> {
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

/** Has glTF-Transform decode the accessors and link the meshes, skins and clips. Decoders load only when needed. */
export async function decodeDocument(file: GltfFile, buffers: Uint8Array[]): Promise<Document> {
  const { json } = file;
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  io.registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression]);
  const used: string[] = [];
  if (json.bufferViews?.some(({ extensions }) => extensions?.[meshoptNames[0]])) {
    const decoder = await startDecoder(file, 'meshopt', async () => {
      const { MeshoptDecoder } = await import('meshoptimizer/decoder');
      await MeshoptDecoder.ready;
      return MeshoptDecoder;
    });
    io.registerDependencies({ 'meshopt.decoder': decoder });
    used.push(meshoptNames[0]);
  }
  if (json.meshes?.some(({ primitives }) => primitives.some(({ extensions }) => extensions?.[dracoName]))) {
    const decoder = await startDecoder(file, 'Draco', async () => {
      const { createDecoder } = await import('#draco-decoder');
      return (draco ??= createDecoder());
    });
    io.registerDependencies({ 'draco3d.decoder': decoder });
    used.push(dracoName);
  }
  const geometry: GLTF.IGLTF = {
    ...json,
    asset: { version: '2.0' },
    extensionsUsed: used,
    extensionsRequired: [],
    buffers: buffers.map(({ length }, index) => ({ uri: `${index}.bin`, byteLength: length })),
    // These come from the JSON itself, which keeps every extension of theirs.
    materials: [],
    images: [],
    cameras: [],
    scenes: [],
    scene: undefined,
    nodes: json.nodes?.map(({ translation, rotation, scale, matrix }) => ({ translation, rotation, scale, matrix })),
  };
  const resources = Object.fromEntries(buffers.map((bytes, index) => [`${index}.bin`, bytes]));
  try {
    return await io.readJSON({ json: geometry, resources } as JSONDocument);
  } catch (error) {
    return file.fail(used.length > 0 ? ['bufferViews'] : [], `could not be decoded (${reasonOf(error)}).`);
  }
}
