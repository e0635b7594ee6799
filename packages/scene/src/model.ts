// An entry of its own, so that a page which loads no model ships no reader.
export { createModelNode, loadModelNode } from './loading/model-node.js';
export type { LoadedModel, LoadModelNodeOptions } from './loading/model-node.js';
export type { ModelRoot } from './loading/model-root.js';
export type { MaterialFactory, ModelNodeOptions } from './loading/model-parts.js';
export type { TextureLoader } from './loading/model-textures.js';
export type { CompileOptions } from './loading/compile-ahead.js';
