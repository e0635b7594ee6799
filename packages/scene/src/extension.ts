// What a feature needs beside the main entry to join a frame. Ours use nothing else. See docs/extensions.md.
export { attachExtension } from './graph/extension.js';
export { describeNode } from './graph/scene-node.js';
export { ViewState } from './render/view-state.js';
export { Interleaving } from './resources/interleaving.js';
export { applyUniforms, checkUniform, UniformSet } from './resources/uniform-set.js';
export { dither } from './visibility/dither.js';

export type { Batch, Extension, Level, LevelFade, View } from './graph/extension.js';
export type { Probe } from './render/options.js';
export type { GeometryBinding, GeometryBounds, GeometryCommand, GeometryCopy } from './resources/geometry.js';
export type { Gpu, VertexSource } from './resources/resource.js';
export type { StoredValue, UniformOwner, UniformsOf } from './resources/uniform-set.js';
export type { VertexInputs } from './resources/vertex-inputs.js';
