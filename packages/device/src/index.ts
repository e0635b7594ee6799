export { type BackendSource, type DeviceOptions, createDevice } from './create-device.js';
export { depthOnlyProgram } from './depth-only.js';
export { DeviceError } from './errors.js';
export { type TextureBinding, type UniformValue, type UniformValues, Uniforms } from './uniforms.js';
export { type VertexDecode, type VertexField, VertexLayout } from './vertex-layout.js';

export type { BackendFactory, BackendName, Canvas } from './backend-contract.js';
export type { BufferRange } from './buffer-range.js';
export type { BufferOptions, BufferUsage, DeviceBuffer } from './buffer.js';
export type { Capability, Limits } from './capabilities.js';
export type { Device } from './device.js';
export type { IndexBuffer, IndexBufferOptions } from './index-buffer.js';
export type { DispatchOptions, Kernel, KernelOptions } from './kernel.js';
export type { ClearOptions, DrawOptions, Pass, PassOptions } from './pass.js';
export type { Rectangle } from './rectangle.js';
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
} from './pipeline-state.js';
export type { Pipeline, PipelineOptions } from './pipeline.js';
export type { IndexArray, Primitive } from './primitives.js';
export type { ProgramTypes, UniformTable } from './program-types.js';
export type {
  AttributeInfo,
  BlockInfo,
  CompiledProgram,
  GeometryInfo,
  OutputInfo,
  StorageInfo,
  Reflection,
  SamplerInfo,
  ScalarType,
  ShaderStage,
  UniformInfo,
  ValueShape,
} from './program.js';
export type { Attachment, ReadOptions, RenderTarget, RenderTargetOptions, TextureSlice } from './render-target.js';
export type { Filter, Sampler, SamplerOptions, Wrap } from './sampler.js';
export type { Statistics } from './statistics.js';
export type { TextureData, TextureImage, TextureRegionOptions } from './texture-data.js';
export type { ColorFormat, DepthFormat, TexelArray, TextureFormat } from './texture-format.js';
export type { Texture, TextureOptions, TextureType } from './texture.js';
export type { UniformBuffer, UniformBufferOptions } from './uniform-buffer.js';
export type { VertexArray, VertexArrayOptions, VertexStream } from './vertex-array.js';
export type { VertexFormat } from './vertex-format.js';
