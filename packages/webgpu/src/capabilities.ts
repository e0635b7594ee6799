import type { Capability, Limits } from '@biprism/device';

const features: readonly (readonly [Capability, GPUFeatureName])[] = [
  ['depth-clamp', 'depth-clip-control'],
  ['float32-filtering', 'float32-filterable'],
  ['float32-blending', 'float32-blendable'],
  ['texture-compression-bc', 'texture-compression-bc'],
  ['texture-compression-etc2', 'texture-compression-etc2'],
  ['texture-compression-astc', 'texture-compression-astc'],
  ['gpu-timer', 'timestamp-query'],
];

// A device gets the least that the API guarantees, unless it asks for more.
const raisedLimits = [
  'maxTextureDimension2D',
  'maxTextureDimension3D',
  'maxTextureArrayLayers',
  'maxColorAttachmentBytesPerSample',
  'maxBufferSize',
  'maxStorageBufferBindingSize',
] as const;

export function deviceRequest(adapter: GPUAdapter): GPUDeviceDescriptor {
  return {
    requiredFeatures: features.map(([, feature]) => feature).filter((feature) => adapter.features.has(feature)),
    requiredLimits: Object.fromEntries(raisedLimits.map((name) => [name, adapter.limits[name]])),
  };
}

export function readCapabilities(device: GPUDevice): Set<Capability> {
  const optional = features.filter(([, feature]) => device.features.has(feature)).map(([capability]) => capability);
  return new Set([
    'anisotropy',
    'full-compute',
    'float16-targets',
    'float32-targets',
    'float16-multisampling',
    ...optional,
  ]);
}

export function readLimits({ limits }: GPUDevice): Limits {
  return {
    maxTextureSize: limits.maxTextureDimension2D,
    maxTextureSize3d: limits.maxTextureDimension3D,
    maxTextureLayers: limits.maxTextureArrayLayers,
    maxColorAttachments: limits.maxColorAttachments,
    maxColorBytesPerPixel: limits.maxColorAttachmentBytesPerSample,
    // Any vertex buffer may have to be read as storage.
    maxBufferSize: Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize),
    maxUniformBlockSize: limits.maxUniformBufferBindingSize,
  };
}
