import { binaryChunk, glbMagic, jsonChunk } from '../formats/gltf/names.js';
import type { MeshData } from '../mesh.js';
import type { Model } from '../model.js';
import { asModel } from '../model/create.js';
import { writeClips, writeSkins, type StoreValues } from './animation.js';
import { concat, type Compress } from './buffers.js';
import { conform } from './conform.js';
import { Draft, unless } from './draft.js';
import { writeMaterials } from './materials.js';
import { writeMesh } from './meshes.js';
import { writeNodes } from './nodes.js';

export interface GlbOptions {
  /** Hears of anything that glTF cannot hold, such as a TGA image. */
  readonly onWarning?: (warning: string) => void;
}

/**
 * Writes a model or a mesh as standard GLB, at full precision. Strips, fans and loops become lists. The same model
 * gives the same bytes. For a small file, use `packModel`.
 *
 * @example
 * await writeFile('ball.glb', writeGlb(sphere()));
 */
export function writeGlb(source: Model | MeshData, { onWarning = () => {} }: GlbOptions = {}): Uint8Array {
  return serialize(conform(asModel(source), onWarning));
}

/** Takes a conformed model, whose attributes may be quantised. */
export function serialize(model: Model, options: { compress?: Compress; storeKeys?: StoreValues } = {}): Uint8Array {
  const draft = new Draft();
  writeMaterials(draft, model);
  const meshes = model.meshes.map((mesh) => writeMesh(draft, mesh));
  writeSkins(draft, model);
  writeClips(draft, model, writeNodes(draft, model, meshes), options.storeKeys);
  const { bufferViews, buffers, binary } = draft.buffers.finish(options.compress);
  if (buffers.length > 1) draft.use('EXT_meshopt_compression', true);

  const used = [...draft.extensions.keys()];
  const lists = 'samplers images textures materials meshes skins animations cameras nodes scenes'.split(' ');
  const json = {
    asset: { version: '2.0', generator: options.compress ? undefined : 'Biprism', copyright: model.copyright },
    extensionsUsed: unless(used, []),
    extensionsRequired: unless(
      used.filter((name) => draft.extensions.get(name)),
      [],
    ),
    extensions: draft.list('lights') && { KHR_lights_punctual: { lights: draft.list('lights') } },
    ...(binary.length > 0 && { buffers, bufferViews, accessors: unless(draft.buffers.accessors, []) }),
    ...Object.fromEntries(lists.map((name) => [name, draft.list(name)])),
    scene: 0,
  };
  const text = new TextEncoder().encode(JSON.stringify(json));
  const spaces = new Uint8Array(-text.length & 3).fill(32);
  const chunks = [words(text.length + spaces.length, jsonChunk), text, spaces];
  if (binary.length > 0) chunks.push(words(binary.length, binaryChunk), binary);
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 12);
  if (length >= 2 ** 32) throw new RangeError(`The model takes ${length} bytes, but a GLB holds 4 GiB. Split it.`);
  return concat([words(glbMagic, 2, length), ...chunks]);
}

function words(...values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}
