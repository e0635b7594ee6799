import type { Model } from '@biprism/mesh';
import { shownNodes } from '@biprism/mesh/internal';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { SceneNode, type Camera } from '../index.js';
import { compileAhead } from './compile-ahead.js';
import { addCamera, cameraNodes } from './model-cameras.js';
import { meshesOf } from './model-instances.js';
import { PartMaker, type ModelNodeOptions } from './model-parts.js';
import { ModelRoot, type VariedPart } from './model-root.js';
import { RestPose } from './rest-pose.js';

/** What `loadModelNode` takes: that too, and the reader's options, such as `onProgress`. */
export interface LoadModelNodeOptions extends ModelNodeOptions, LoadOptions {}

/** What `loadModelNode` gives. */
export interface LoadedModel {
  readonly node: ModelRoot;
  /** The file's own data. Its `warnings` also say what could not be drawn. */
  readonly model: Model;
}

/**
 * Makes a node for each node in one of a model's scenes, with a mesh below it for each part. Skins and morph targets
 * are drawn at rest: to move them, use `createAnimatedModel` from `@biprism/scene/animation`.
 *
 * @example
 * scene.add(await createModelNode(model, { material }));
 */
export async function createModelNode(model: Model, options: ModelNodeOptions = {}): Promise<ModelRoot> {
  const [maker, rest] = [new PartMaker(model, options), new RestPose(model)];
  const variant = maker.findVariant(options.variant);
  const shown = shownNodes(model, options.modelScene);
  const [cameras, varied, nodes]: [Camera[], VariedPart[], SceneNode[]] = [[], [], []];
  const root = new ModelRoot(cameras, varied, model.variants?.length ? maker : undefined);
  for (const [index, source] of model.nodes.entries()) {
    if (!maker.inScene[index]) continue;
    const { name, parent, translation: position, rotation, scale, visible, mesh = -1, instances } = source;
    const node = (nodes[index] = new SceneNode({ name, position, rotation, scale, visible }));
    (parent === undefined ? root : nodes[parent]).add(node);
    for (const part of model.meshes[mesh]?.parts ?? []) {
      options.signal?.throwIfAborted();
      const { geometry, skinned } = rest.of(part.geometry, index);
      const { data, material } = await maker.make(part, variant, geometry);
      const meshes = meshesOf(data, material, model.meshes[mesh].name, instances);
      // A skinned mesh ignores the transform of its node.
      for (const each of meshes) (skinned ? root : node).add(each).visible = !skinned || shown[index];
      if (part.variants) varied.push({ part, geometry, meshes });
    }
  }
  for (const index of cameraNodes(model.nodes, maker.inScene, maker.warn)) {
    cameras.push(addCamera(nodes[index], model.nodes[index], rest.pose.matrices[index]));
  }
  const lights = await maker.lights();
  for (const index of lights?.nodes ?? []) nodes[index].add(lights!.createLight(model.nodes[index].light!));
  options.signal?.throwIfAborted();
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
  options: LoadModelNodeOptions = {},
): Promise<LoadedModel> {
  const read = await loadModel(source, options);
  const warnings = [...read.warnings];
  const model = { ...read, warnings };
  const onWarning = (warning: string): void => {
    warnings.push(warning);
    (options.onWarning ?? console.warn)(warning);
  };
  return { node: await createModelNode(model, { ...options, onWarning }), model };
}
