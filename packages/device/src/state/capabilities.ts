/** What some GPUs or browsers lack. Ask `device.capabilities.has(…)` rather than for the backend's name. */
export type Capability =
  | 'depth-clamp'
  | 'anisotropy'
  | 'float16-targets'
  | 'float16-multisampling'
  | 'float32-targets'
  | 'float32-filtering'
  | 'float32-blending'
  | 'texture-compression-bc'
  | 'texture-compression-etc2'
  | 'texture-compression-astc'
  | 'gpu-timer'
  | 'full-compute';

export interface Limits {
  readonly maxTextureSize: number;
  readonly maxTextureSize3d: number;
  readonly maxTextureLayers: number;
  readonly maxColorAttachments: number;
  /** For all colour attachments together. `rgba8unorm` counts as 8, and each starts on a multiple of its component's size. */
  readonly maxColorBytesPerPixel: number;
  readonly maxUniformBlockSize: number;
  readonly maxBufferSize: number;
}

/** Uniform ranges start on this many bytes: the most that either API may ask for. */
export const uniformAlignment = 256;
