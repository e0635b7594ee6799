import { attributeForInput, computeNormals, type MeshData, type Model, type ModelMaterial } from '@biprism/mesh';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { Mesh } from '../graph/mesh.js';
import { SceneNode } from '../graph/scene-node.js';
import type { Material } from '../resources/material.js';
import { textureLoader, type TextureLoader } from './model-textures.js';

/** Called once for each of a model's materials that is used, and with `undefined` for parts that have none. */
export type MaterialFactory = (
  source: ModelMaterial | undefined,
  texture: TextureLoader,
) => Material | Promise<Material>;

/** What `createModelNode` takes. */
export interface ModelNodeOptions {
  /** One material for every part, or a function that makes them. Default: the nearest ready materials. */
  readonly material?: Material | MaterialFactory;
  readonly signal?: AbortSignal;
}

/** What `loadModelNode` takes: that too, and the reader's options, such as `onProgress`. */
export interface LoadModelNodeOptions extends ModelNodeOptions, LoadOptions {}

/** What `loadModelNode` gives. */
export interface LoadedModel {
  readonly node: SceneNode;
  /** The file's own data, with its `warnings`. */
  readonly model: Model;
}

/** Files often leave normals out. They are made only for a material that reads them. */
function withNormals(data: MeshData, material: Material, { format }: Model): MeshData {
  const { attributes: mapped = {} } = material.settings;
  const wanted = material.program.reflection.attributes.some(
    ({ name }) => (mapped[name] ?? attributeForInput(name)) === 'normal',
  );
  // Attributes with a location bind by that, whatever they are called.
  const located = Object.values(data.attributes).some(({ location }) => location !== undefined);
  if (!wanted || located || data.attributes.normal) return data;
  // glTF prescribes flat shading here.
  return computeNormals(data, format === 'gltf' ? { creaseAngle: 0 } : {});
}

/**
 * Makes a node for each of a model's nodes, with a mesh below it for each part. Skins stay in their bind pose.
 *
 * @example
 * scene.add(await createModelNode(model, { material }));
 */
export async function createModelNode(model: Model, { material, signal }: ModelNodeOptions = {}): Promise<SceneNode> {
  const loadTexture = textureLoader(model);
  // A page that brings its own materials does not download the ready ones.
  const ready = material ? undefined : await import('../materials/model-material.js');
  const materials = new Map<string, Material>();
  const geometries = new Map<object, MeshData>();
  const root = new SceneNode();
  const nodes: SceneNode[] = [];

  for (const { name, parent, translation, rotation, scale, mesh, skin } of model.nodes) {
    const node = new SceneNode({ name, position: translation, rotation, scale });
    nodes.push((parent === undefined ? root : nodes[parent]).add(node));
    if (mesh === undefined) continue;
    for (const part of model.meshes[mesh].parts) {
      signal?.throwIfAborted();
      const key = `${part.material} ${ready?.drawingKey(part.geometry)}`;
      if (!materials.has(key)) {
        const source = part.material === undefined ? undefined : model.materials[part.material];
        if (ready) materials.set(key, await ready.modelMaterial(source, loadTexture, part.geometry));
        else materials.set(key, typeof material === 'function' ? await material(source, loadTexture) : material!);
      }
      const made = materials.get(key)!;
      if (!geometries.has(part)) geometries.set(part, made ? withNormals(part.geometry, made, model) : part.geometry);
      // A skinned mesh ignores the transform of its node.
      (skin === undefined ? node : root).add(new Mesh(geometries.get(part)!, made, { name: model.meshes[mesh].name }));
    }
  }
  signal?.throwIfAborted();
  return root;
}

/**
 * Loads a model of any format that @biprism/mesh reads, from a URL or from files, as nodes.
 *
 * @example
 * const { node, model } = await loadModelNode('ship.glb', { material, signal, onProgress });
 * scene.add(node);
 */
export async function loadModelNode(
  source: string | URL | Blob | ArrayLike<File>,
  { material, ...options }: LoadModelNodeOptions = {},
): Promise<LoadedModel> {
  const model = await loadModel(source, options);
  return { node: await createModelNode(model, { material, signal: options.signal }), model };
}
