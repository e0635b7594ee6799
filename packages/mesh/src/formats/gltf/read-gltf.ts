import { MeshError, reasonOf } from '../../io/mesh-error.js';
import { Reading, type ReadOptions } from '../../io/reading.js';
import type { FileData } from '../../io/text.js';
import type { Model, ModelMesh, ModelSkin } from '../../model.js';
import { checkJoints, readClips, readSkin } from './animation.js';
import { checkSizes, checkStructure, dracoName, meshoptNames } from './check-json.js';
import { GltfFile } from './container.js';
import { decodeDocument, readBuffers } from './decode.js';
import { foldQuantisation } from './fold-quantisation.js';
import { readMaterials } from './materials.js';
import { readMeshes } from './meshes.js';
import { imageExtensions } from './names.js';
import { readNodes } from './nodes.js';

/**
 * Reads glTF 2.0, as .gltf or .glb: the default scene, with its materials, images, skins, clips and morph targets.
 * The meshopt and Draco decoders are loaded when a file needs them.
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
  checkExtensions(file, reading);
  const { scenes = [], asset } = file.json;
  if (scenes.length > 1) reading.warn(`only the default one of its ${scenes.length} scenes is read.`);
  const buffers = await readBuffers(file, reading);
  checkSizes(file, buffers, reading);
  const materials = await readMaterials(file, buffers, reading);
  await reading.progress(0);
  const root = (await decodeDocument(file, buffers)).getRoot();
  await reading.progress(0.7);

  const tree = readNodes(file, root);
  const allMeshes = readMeshes(file, root);
  const clips = readClips(file, root, tree, allMeshes);
  const [meshes, skins] = [new Used<ModelMesh>(), new Used<ModelSkin>()];
  const nodes = tree.nodes.map(({ mesh, skin, ...node }) => {
    if (mesh === undefined) return node;
    const drawn = { ...node, mesh: meshes.place(mesh, () => allMeshes[mesh]) };
    if (skin === undefined) return drawn;
    const place = skins.place(skin, () => readSkin(file, root, skin, tree));
    checkJoints(file, allMeshes[mesh], mesh, skins.items[place].joints.length);
    return { ...drawn, skin: place };
  });
  await reading.progress(1);
  const { images, warnings } = reading;
  return foldQuantisation({
    format: 'gltf',
    nodes,
    meshes: meshes.items,
    materials,
    images,
    skins: skins.items,
    clips,
    ...(typeof asset.copyright === 'string' && { copyright: asset.copyright }),
    warnings,
  });
}

/** The members of one of the file's lists that the scene uses, renumbered. */
class Used<T> {
  readonly items: T[] = [];
  readonly #places = new Map<number, number>();

  place(index: number, read: () => T): number {
    const place = this.#places.get(index) ?? this.items.push(read()) - 1;
    this.#places.set(index, place);
    return place;
  }
}

function checkExtensions(file: GltfFile, reading: Reading): void {
  const known = [dracoName, ...meshoptNames, ...Object.values(imageExtensions)].concat(
    ['KHR_mesh_quantization', 'KHR_mesh_primitive_restart', 'KHR_texture_transform', 'KHR_lights_punctual'],
    ['EXT_mesh_gpu_instancing', 'MSFT_lod'],
  );
  const unknown = (name: string): boolean => !known.includes(name) && !/^KHR_materials_(?!variants)/.test(name);
  const { extensionsUsed = [], extensionsRequired = [] } = file.json;
  for (const name of extensionsRequired.filter(unknown)) {
    file.fail(['extensionsRequired'], `has ${name}, which is not supported. Export the model without it.`);
  }
  for (const name of extensionsUsed.filter(unknown)) reading.warn(`the extension ${name} is ignored.`);
}
