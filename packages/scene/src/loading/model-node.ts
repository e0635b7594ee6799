import type { Model } from '@biprism/mesh';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { Mesh, SceneNode } from '../index.js';
import { compileAhead } from './compile-ahead.js';
import { prepareParts, type ModelNodeOptions } from './model-parts.js';

/** What `loadModelNode` takes: that too, and the reader's options, such as `onProgress`. */
export interface LoadModelNodeOptions extends ModelNodeOptions, LoadOptions {}

/** What `loadModelNode` gives. */
export interface LoadedModel {
  readonly node: SceneNode;
  /** The file's own data, with its `warnings`. */
  readonly model: Model;
}

/**
 * Makes a node for each of a model's nodes, with a mesh below it for each part. Skins stay in their bind pose: to
 * move them, use `createAnimatedModel` from `@biprism/scene/animation`.
 *
 * @example
 * scene.add(await createModelNode(model, { material }));
 */
export async function createModelNode(model: Model, options: ModelNodeOptions = {}): Promise<SceneNode> {
  const parts = await prepareParts(model, options);
  const root = new SceneNode();
  const nodes: SceneNode[] = [];
  for (const { name, parent, translation, rotation, scale, mesh, skin } of model.nodes) {
    const node = new SceneNode({ name, position: translation, rotation, scale });
    nodes.push((parent === undefined ? root : nodes[parent]).add(node));
    if (mesh === undefined) continue;
    for (const part of model.meshes[mesh].parts) {
      const { data, material } = parts.get(part)!;
      // A skinned mesh ignores the transform of its node.
      (skin === undefined ? node : root).add(new Mesh(data, material, { name: model.meshes[mesh].name }));
    }
  }
  await compileAhead(root, options);
  options.signal?.throwIfAborted();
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
  { material, renderer, scene, ...options }: LoadModelNodeOptions = {},
): Promise<LoadedModel> {
  const model = await loadModel(source, options);
  return { node: await createModelNode(model, { material, renderer, scene, signal: options.signal }), model };
}
