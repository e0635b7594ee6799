import { Logger, WebIO, type GLTF, type JSONDocument } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { createDecoder } from '#draco-decoder';
import type { AttributeArray } from '../../mesh.js';
import { dracoName } from './check-json.js';

let started: Promise<object> | undefined;

export const startDraco = (): Promise<object> => (started ??= createDecoder());

/** Has glTF-Transform decode the compressed primitives, and gives their values by accessor. */
export async function decodeDraco(
  decoder: object,
  json: GLTF.IGLTF,
  primitives: readonly GLTF.IMeshPrimitive[],
  views: readonly Uint8Array[],
): Promise<Map<number, AttributeArray>> {
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  io.registerExtensions([KHRDracoMeshCompression]).registerDependencies({ 'draco3d.decoder': decoder });
  const part: GLTF.IGLTF = {
    asset: { version: '2.0' },
    extensionsUsed: [dracoName],
    buffers: views.map(({ length }, index) => ({ uri: `${index}.bin`, byteLength: length })),
    bufferViews: views.map(({ length }, buffer) => ({ buffer, byteLength: length })),
    // With no values to stand in, those that Draco does not fill stay empty.
    accessors: json.accessors?.map(({ componentType, type }) => ({ componentType, type, count: 0 })),
    meshes: [{ primitives: primitives.map((primitive) => ({ ...primitive, material: undefined })) }],
  };
  const resources = Object.fromEntries(views.map((bytes, index) => [`${index}.bin`, bytes]));
  const document = await io.readJSON({ json: part, resources } as JSONDocument);
  const arrays = document
    .getRoot()
    .listAccessors()
    .map((accessor) => accessor.getArray() as AttributeArray | null);
  return new Map(arrays.flatMap((array, index) => (array?.length ? [[index, array]] : [])));
}
