import type { SamplerState } from '@biprism/device/backend';

export function createSampler(device: GPUDevice, state: SamplerState): GPUSampler {
  const { minFilter, magFilter, mipmapFilter, wrap, compare, anisotropy, lodRange } = state;
  // Just above 0 still rounds to level 0, but keeps the choice between the min and mag filters.
  const maxLevel = mipmapFilter === 'none' ? 0.25 : Infinity;
  return device.createSampler({
    minFilter,
    magFilter,
    mipmapFilter: mipmapFilter === 'none' ? 'nearest' : mipmapFilter,
    addressModeU: wrap[0],
    addressModeV: wrap[1],
    addressModeW: wrap[2],
    lodMinClamp: Math.min(lodRange[0], maxLevel),
    lodMaxClamp: Math.min(lodRange[1], maxLevel),
    compare,
    maxAnisotropy: anisotropy,
  });
}
