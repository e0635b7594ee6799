// For Biprism's own packages alone, which are released together with this one. Not a public API.
export type * from './backend-contract.js';
export type { BlendState, PipelineState, StencilState } from './pipeline-state.js';
export type { SamplerState } from './sampler.js';
export type { TextureFormatInfo } from './texture-format.js';
export { alignUp, fromHalf, toHalf } from './bytes.js';
export { checkChoice, checkOptions } from './checks.js';
export { describe, fail, suggest } from './errors.js';
export { verticesPerQuad } from './primitives.js';
export { sameRectangle } from './rectangle.js';
export { type VertexFormatInfo, componentBits } from './vertex-format.js';
export { requestAdapter } from './request-adapter.js';
export {
  type Filling,
  type ProductInfo,
  type ProductSource,
  type ProgramSlots,
  type Slot,
  fillProgram,
  slotsOf,
  slotText,
} from './slots.js';
export { fromFormat1, hasFormat1Slot } from './format-1.js';
export { glslType } from './block-data.js';
export { maxQueries } from './capabilities.js';
