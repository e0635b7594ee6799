import { fail } from '@biprism/device/backend';
import type { Model } from '@biprism/mesh';
import { limitWeights } from '@biprism/mesh/internal';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { compileAhead } from '../loading/compile-ahead.js';
import { prepareParts, type ModelNodeOptions } from '../loading/model-parts.js';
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
  for (const warning of limited.warnings.slice(model.warnings.length)) console.warn(warning);
  const parts = await prepareParts(limited, options);
  for (const [part, { data, material }] of parts) {
    if (data !== part.geometry) parts.set(part, { data: withMorphedNormals(data), material });
  }
  const animated = new AnimatedModel(new Rig(limited, parts), bakeRate);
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
  { material, bakeRate, renderer, scene, ...options }: LoadAnimatedModelOptions = {},
): Promise<AnimatedModel> {
  const model = await loadModel(source, options);
  return createAnimatedModel(model, { material, bakeRate, renderer, scene, signal: options.signal });
}
