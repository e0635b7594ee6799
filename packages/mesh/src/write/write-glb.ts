import { detailsOf } from '../formats/gltf/annotations.js';
import { binaryChunk, forEachExtension, glbMagic, jsonChunk } from '../formats/gltf/names.js';
import { concat } from '../io/bytes.js';
import type { MeshData } from '../mesh.js';
import type { Model } from '../model.js';
import { asModel } from '../model/create.js';
import { writeClips, writeSkin, type StoreValues } from './animation.js';
import { BufferWriter } from './buffers.js';
import { conform } from './conform.js';
import { Draft, inFileOrder, labelsOf, placesIn, unless } from './draft.js';
import { writeMaterials } from './materials.js';
import { writeMeshes } from './meshes.js';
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
  const model = conform(asModel(source), onWarning);
  return serialize(model, draftOf(model), 'Biprism');
}

/** Takes a conformed model, whose attributes may be quantised. */
export function draftOf(model: Model, storeKeys?: StoreValues): Draft {
  const { order, pinned } = detailsOf(model);
  const draft = new Draft(new BufferWriter(pinned));
  writeMaterials(draft, model);
  const meshes = writeMeshes(draft, model);
  const skins = inFileOrder(model.skins, order?.skins);
  const nodes = writeNodes(draft, model, meshes, placesIn(skins));
  for (const skin of skins) writeSkin(draft, model.skins[skin], nodes);
  writeClips(draft, model, nodes, meshes, storeKeys);
  return draft;
}

export function serialize(model: Model, draft: Draft, generator?: string): Uint8Array {
  const { asset, unknown = [], required = [] } = detailsOf(model);
  const { bufferViews, buffers, binary } = draft.buffers.finish();
  const binaryLength = binary.reduce((sum, { length }) => sum + length, 0);
  if (buffers.length > 1) draft.required.add('EXT_meshopt_compression');

  const lists = 'samplers images textures materials meshes skins animations cameras nodes scenes'.split(' ');
  const { accessors } = draft.buffers;
  const body = {
    ...labelsOf(model, {
      KHR_lights_punctual: draft.list('lights') && { lights: draft.list('lights') },
      KHR_materials_variants: model.variants?.length
        ? { variants: model.variants.map((variant) => ({ ...labelsOf(variant), name: variant.name })) }
        : undefined,
    }),
    ...(binaryLength > 0 && { buffers, bufferViews, accessors: accessors.length > 0 ? accessors : undefined }),
    ...Object.fromEntries(lists.map((name) => [name, draft.list(name)])),
    scene: model.scene ?? 0,
  };
  const used = new Set([...draft.required, ...unknown]);
  forEachExtension([asset, body], (name, holder) => holder[name] !== undefined && used.add(name));
  const needed = [...used].filter((name) => draft.required.has(name) || required.includes(name));
  const json = {
    asset: {
      version: '2.0',
      generator,
      copyright: model.copyright,
      ...asset,
    },
    extensionsUsed: unless([...used], []),
    extensionsRequired: unless(needed, []),
    ...body,
  };
  const text = new TextEncoder().encode(JSON.stringify(json));
  const spaces = new Uint8Array(-text.length & 3).fill(32);
  const chunks = [words(text.length + spaces.length, jsonChunk), text, spaces].concat(
    binaryLength > 0 ? [words(binaryLength, binaryChunk), ...binary] : [],
  );
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 12);
  if (length >= 2 ** 32) throw new RangeError(`The model takes ${length} bytes, but a GLB holds 4 GiB. Split it.`);
  return concat([words(glbMagic, 2, length), ...chunks]);
}

function words(...values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}
