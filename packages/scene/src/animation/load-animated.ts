import { fail } from '@biprism/device/backend';
import type { Model, ModelPart } from '@biprism/mesh';
import { limitWeights } from '@biprism/mesh/internal';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { compileAhead } from '../loading/compile-ahead.js';
import { cameraNodes } from '../loading/model-cameras.js';
import { PartMaker, type ModelNodeOptions, type ReadyPart } from '../loading/model-parts.js';
import { AnimatedModel } from './animated-model.js';
import { AnimatedNode } from './animated-node.js';
import { checkIsModel, checkModel } from './check-model.js';
import { withMorphedNormals } from './morph-normals.js';
import { Rig } from './rig.js';

/** What `createAnimatedModel` takes. */
export interface AnimatedModelOptions extends ModelNodeOptions {
  /** Bakes each clip to joint matrices at this many frames a second, which all entities share. Default: none is baked. */
  readonly bakeRate?: number;
}

/** What `loadAnimatedModel` takes: that too, and the reader's options, such as `onProgress`. */
export interface LoadAnimatedModelOptions extends AnimatedModelOptions, LoadOptions {}

const fastestBake = 1000;

/**
 * Readies a model's skins, morph targets and clips. Make an `AnimatedNode` of it for each entity.
 *
 * @example
 * const walker = await createAnimatedModel(model, { material, bakeRate: 30 });
 * scene.add(new AnimatedNode(walker)).play('Walk');
 */
export async function createAnimatedModel(model: Model, options: AnimatedModelOptions = {}): Promise<AnimatedModel> {
  const { bakeRate } = options;
  if (bakeRate !== undefined && !(typeof bakeRate === 'number' && bakeRate > 0 && bakeRate <= fastestBake)) {
    fail('option/range', 'Animated model', `bakeRate takes frames a second up to ${fastestBake}, not ${bakeRate}.`);
  }
  checkIsModel(model);
  const limited = limitWeights(model);
  checkModel(limited);
  const { onWarning = console.warn } = options;
  for (const warning of limited.warnings.slice(model.warnings.length)) onWarning(warning);
  const warnings = [...limited.warnings];
  const source = { ...limited, warnings };
  const maker = new PartMaker(source, { ...options, onWarning: (text) => (warnings.push(text), onWarning(text)) });
  const parts = await prepareParts(source, maker, options);
  const cameras = cameraNodes(source.nodes, maker.inScene, maker.warn);
  const animated = new AnimatedModel(
    new Rig(source, parts, options.modelScene),
    cameras,
    await maker.lights(),
    bakeRate,
  );
  if (options.renderer) await compileAhead(new AnimatedNode(animated), options);
  options.signal?.throwIfAborted();
  return animated;
}

/**
 * Loads a model from a URL or from files, and readies it as `createAnimatedModel` does.
 *
 * @example
 * const fox = await loadAnimatedModel('fox.glb', { signal, onProgress });
 */
export async function loadAnimatedModel(
  source: string | URL | Blob | ArrayLike<File>,
  options: LoadAnimatedModelOptions = {},
): Promise<AnimatedModel> {
  const model = await loadModel(source, options);
  return createAnimatedModel(model, options);
}

async function prepareParts(
  model: Model,
  maker: PartMaker,
  options: ModelNodeOptions,
): Promise<Map<ModelPart, ReadyPart>> {
  const variant = maker.findVariant(options.variant);
  const parts = new Map<ModelPart, ReadyPart>();
  for (const [node, { mesh = -1 }] of model.nodes.entries()) {
    for (const part of (maker.inScene[node] && model.meshes[mesh]?.parts) || []) {
      if (parts.has(part)) continue;
      options.signal?.throwIfAborted();
      const ready = await maker.make(part, variant);
      const hasNewNormals = ready.data.attributes.normal && !part.geometry.attributes.normal;
      parts.set(part, hasNewNormals ? { ...ready, data: withMorphedNormals(ready.data) } : ready);
    }
  }
  options.signal?.throwIfAborted();
  return parts;
}
