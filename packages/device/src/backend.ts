// For Biprism's own packages alone, which are released together with this one. Not a public API.
export type * from './contract/backend-contract.js';
export type { BlendState, PipelineState, StencilState } from './state/pipeline-state.js';
export type { SamplerState } from './state/sampler-state.js';
export type { TextureFormatInfo } from './state/texture-format.js';
export { blockBytes, compressedFormatInfo, compressedFormats, isCompressedFormat } from './state/compressed-format.js';
export { alignUp, fromHalf, toHalf } from './support/bytes.js';
export { checkChoice, checkInteger, checkOptions } from './support/checks.js';
export { describe, fail, nearestFirst, suggest } from './support/errors.js';
export type { VertexFormatInfo } from './state/vertex-format.js';
export {
  type Filling,
  type ProductInfo,
  type ProductSource,
  type ProgramSlots,
  type Slot,
  fillProgram,
  slotsOf,
  slotText,
} from './program/slots.js';
export { fromFormat1, hasFormat1Slot } from './program/format-1.js';
export { glslType } from './uniforms/block-data.js';
