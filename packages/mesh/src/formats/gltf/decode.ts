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

/** Has glTF-Transform decode the accessors and link the meshes, skins and clips. Decoders load only when needed. */
export async function decodeDocument(file: GltfFile, buffers: Uint8Array[]): Promise<Document> {
  const { json } = file;
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  io.registerExtensions([EXTMeshoptCompression, KHRDracoMeshCompression]);
  const used: string[] = [];
  if (json.bufferViews?.some(({ extensions }) => extensions?.[meshoptNames[0]])) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
    used.push(meshoptNames[0]);
  }
  if (json.meshes?.some(({ primitives }) => primitives.some(({ extensions }) => extensions?.[dracoName]))) {
    const { createDecoder } = await import('#draco-decoder');
    io.registerDependencies({ 'draco3d.decoder': await (draco ??= createDecoder()) });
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
