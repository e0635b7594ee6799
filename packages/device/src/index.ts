export { type BackendSource, type DeviceOptions, createDevice } from './create-device.js';
export { createCompressedTexture } from './create-compressed-texture.js';
export { depthOnlyProgram } from './program/depth-only.js';
export { DeviceError } from './support/errors.js';
export { type TextureBinding, type UniformValue, type UniformValues, Uniforms } from './uniforms/uniforms.js';
export { type VertexDecode, type VertexField, VertexLayout } from './state/vertex-layout.js';

export type { BackendFactory, BackendName, BufferUsage, Canvas } from './contract/backend-contract.js';
export type { BufferRange } from './uniforms/buffer-range.js';
export type { BufferOptions, DeviceBuffer } from './resources/buffer.js';
export type { Capability, Limits } from './state/capabilities.js';
export type { CompressedTextureOptions } from './resources/compressed-texture.js';
export type { Device } from './device.js';
export type { IndexBuffer, IndexBufferOptions } from './resources/index-buffer.js';
export type { DispatchOptions, Kernel, KernelOptions } from './commands/kernel.js';
export type { ClearOptions, DrawOptions, Pass, PassOptions } from './commands/pass.js';
export type { Rectangle } from './support/rectangle.js';
export type {
  BlendEquation,
  BlendFactor,
  BlendOperation,
  BlendOptions,
  CompareFunction,
  RenderState,
  StencilFace,
  StencilOperation,
  StencilOptions,
} from './state/pipeline-state.js';
export type { Pipeline, PipelineOptions } from './commands/pipeline.js';
export type { IndexArray, Primitive } from './state/primitives.js';
export type { ProgramTypes, UniformTable } from './program/program-types.js';
export type {
  AttributeInfo,
  BlockInfo,
  CompiledProgram,
  DialectInfo,
  DialectPass,
  GeometryInfo,
  SizeFormula,
  OutputInfo,
  StorageInfo,
  Reflection,
  SamplerInfo,
  ScalarType,
  ShaderStage,
  UniformInfo,
  ValueShape,
} from './program/program.js';
export type {
  Attachment,
  ReadOptions,
  RenderTarget,
  RenderTargetOptions,
  TextureSlice,
} from './resources/render-target.js';
export type { Filter, Wrap } from './state/sampler-state.js';
export type { Sampler, SamplerOptions } from './resources/sampler.js';
export type { Statistics } from './resources/statistics.js';
export type { TextureData, TextureRegionOptions } from './resources/texture-data.js';
export type {
  ColorFormat,
  CompressedFormat,
  DepthFormat,
  TexelArray,
  TextureFormat,
  TextureImage,
  TextureType,
} from './state/texture-format.js';
export type { Texture, TextureOptions } from './resources/texture.js';
export type { UniformBuffer, UniformBufferOptions } from './uniforms/uniform-buffer.js';
export type { VertexArray, VertexArrayOptions, VertexStream } from './resources/vertex-array.js';
export type { VertexFormat } from './state/vertex-format.js';
