import { listOf, MeshError, reasonOf } from '../../io/mesh-error.js';
import { Reading, type ReadOptions } from '../../io/reading.js';
import type { FileData } from '../../io/text.js';
import type { Model, ModelLabel, ModelMesh } from '../../model.js';
import { checkJoints, readClips, readSkin } from './animation.js';
import { Annotations, pruned, type ModelDetails, type Property } from './annotations.js';
import { checkSizes, checkStructure } from './check-json.js';
import { GltfFile } from './container.js';
import type { Context } from './context.js';
import { decodeAccessors, readBuffers } from './decode.js';
import { checkRequired, keepUnknownExtensions } from './extensions.js';
import { foldQuantisation } from './fold-quantisation.js';
import { MaterialReader, readImages } from './materials.js';
import { readMeshes } from './meshes.js';
import { isWritableImage } from './names.js';
import { readNodes } from './nodes.js';

/**
 * Reads glTF 2.0, as .gltf or .glb: its scenes, with their materials, images, skins, clips and morph targets, and all
 * their names, extras and extensions. The meshopt and Draco decoders are loaded when a file needs them.
 *
 * @example
 * const fox = await readGltf(await readFile('Fox.glb'), { name: 'Fox.glb' });
 */
export async function readGltf(source: FileData, options: ReadOptions = {}): Promise<Model> {
  const reading = new Reading(source, options, 'glTF data');
  const file = new GltfFile(reading);
  try {
    return await readModel(file, reading);
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof MeshError) throw error;
    // The checks cover what is indexed or allocated, not the JSON type of every property.
    throw new MeshError(reading.name, file.placeOf([]), `it could not be read (${reasonOf(error)}).`, { cause: error });
  }
}

async function readModel(file: GltfFile, reading: Reading): Promise<Model> {
  checkStructure(file);
  checkRequired(file);
  const { json } = file;
  const buffers = await readBuffers(file, reading);
  checkSizes(file, buffers, reading);
  const imagePlaces = await readImages(json, buffers, reading);
  await reading.progress(0);
  const accessors = await decodeAccessors(file, buffers);
  await reading.progress(0.5);

  const context: Context = { file, reading, accessors, notes: new Annotations(), lost: new Set() };
  const { notes } = context;
  const materialReader = new MaterialReader(context, imagePlaces);
  const { unknown, pinned } = keepUnknownExtensions(context, shiftedKeys(context, materialReader));
  const { KHR_lights_punctual: lamps, KHR_materials_variants: looks } = (json.extensions ?? {}) as RootExtensions;
  const cameras = notes.whole((json.cameras ?? []) as object[] as Json[]);
  const lights = notes.whole(lamps?.lights ?? []);
  const tree = readNodes(context, { cameras, lights });
  const allMeshes = readMeshes(context);
  const meshPlaces = placesOf([...tree.nodes.map(({ mesh }) => mesh), ...allMeshes.map((mesh, at) => mesh && at)]);
  const skinPlaces = placesOf([...tree.nodes.map(({ skin }) => skin), ...(json.skins ?? []).keys()]);
  const skins = [...skinPlaces.keys()].map((skin) => readSkin(context, skin, tree));
  const nodes = tree.nodes.map((node) => {
    const { mesh = -1, skin = -1 } = node;
    if (skin >= 0) checkJoints(file, allMeshes[mesh] as ModelMesh, mesh, json.skins?.[skin].joints.length ?? 0);
    return { ...node, ...pruned({ mesh: meshPlaces.get(mesh), skin: skinPlaces.get(skin) }) };
  });
  const labels = (list: readonly Property[] | undefined): ModelLabel[] | undefined =>
    list?.length ? list.map((source) => ({ name: source.name ?? '', ...notes.of(source) })) : undefined;
  const model = {
    format: 'gltf' as const,
    nodes,
    meshes: [...meshPlaces.keys()].map((mesh) => allMeshes[mesh] as ModelMesh),
    materials: materialReader.materials(),
    images: materialReader.images(),
    skins,
    clips: readClips(context, tree, allMeshes, meshPlaces),
    ...pruned({
      scenes: labels(json.scenes),
      scene: json.scene || undefined,
      variants: labels(looks?.variants),
      cameras: cameras.length > 0 ? cameras : undefined,
      lights: lights.length > 0 ? lights : undefined,
      copyright: typeof json.asset.copyright === 'string' ? json.asset.copyright : undefined,
    }),
    ...notes.of(json, ['KHR_lights_punctual', 'KHR_materials_variants']),
    warnings: reading.warnings,
  };
  const orderOf = (places: ReadonlyMap<number, number>): number[] | undefined =>
    [...places].some(([index, place]) => index !== place) ? [...places.keys()] : undefined;
  const details = pruned<ModelDetails>({
    asset: notes.piece(json.asset),
    order: pruned({ nodes: orderOf(tree.places), meshes: orderOf(meshPlaces), skins: orderOf(skinPlaces) }),
    ...(unknown && { unknown, pinned, textures: materialReader.textures() }),
    required: json.extensionsRequired,
    lost: lossesOf(context, unknown ? [] : materialReader.unusedImages()),
  });
  await reading.progress(1);
  return foldQuantisation({ ...model, ...(details && { details: { ...model.details, ...details } }) });
}

type Json = Record<string, unknown>;
type RootExtensions = { KHR_lights_punctual?: { lights?: Json[] }; KHR_materials_variants?: { variants?: Property[] } };

/** From each index to its place, in the order in which they first come. */
function placesOf(indices: readonly (number | undefined)[]): Map<number, number> {
  return new Map([...new Set(indices.filter((index) => index !== undefined))].map((index, place) => [index, place]));
}

/** A list shifts where one of its members cannot be written. */
function shiftedKeys({ file: { json }, reading }: Context, materials: MaterialReader): RegExp[] {
  const { images = [], meshes = [] } = json;
  const imagesStay = reading.images.filter(({ mimeType }) => isWritableImage(mimeType)).length === images.length;
  const meshesStay = meshes.every(
    ({ primitives }) => primitives.length > 0 && primitives.every(({ attributes }) => 'POSITION' in attributes),
  );
  return [
    ...(imagesStay && materials.hasEveryTexture() ? [] : [/image|texture|^source$/i]),
    ...(meshesStay ? [] : [/mesh|primitive/i]),
  ];
}

function lossesOf({ file, notes, lost }: Context, unusedImages: readonly string[]): string[] | undefined {
  for (const name of unusedImages) lost.add(`the image "${name}" is left out, as no material uses it.`);
  const paths = notes.untaken(file.json);
  if (paths.length > 0) {
    lost.add(`some names and extras are left out, as what has them is unused or is laid out anew: ${listOf(paths)}.`);
  }
  return lost.size > 0 ? [...lost] : undefined;
}
