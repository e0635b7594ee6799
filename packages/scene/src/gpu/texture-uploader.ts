import type { Device, Texture as DeviceTexture } from '@biprism/device';
import type { Texture } from '../resources/texture.js';
import type { Uploader } from './gpu-cache.js';

type Sized = Partial<Record<`${'video' | 'natural'}${'Width' | 'Height'}` | 'width' | 'height', number>>;

export function textureUploader(device: Device): Uploader<Texture, DeviceTexture> {
  return {
    upload({ name, options }) {
      const mipmaps = options.mipmaps ?? (options.format ?? 'rgba8unorm').includes('8unorm');
      const {
        filter = 'linear',
        minFilter = filter,
        magFilter = filter,
        mipmapFilter = minFilter,
      } = options.sampler ?? {};
      const smooth = [minFilter, magFilter, mipmapFilter].every((each) => each === 'linear');
      const surface = mipmaps && smooth && options.type !== '3d' && /8unorm|16float/.test(options.format ?? '8unorm');
      const anisotropy = options.sampler?.anisotropy ?? (surface && device.capabilities.has('anisotropy') ? 8 : 1);
      return device.createTexture({ ...options, mipmaps, sampler: { ...options.sampler, anisotropy }, label: name });
    },

    refill(copy, { options: { data } }) {
      const { width, height, layers } = copy;
      if (!data || (Array.isArray(data) && data.length !== layers)) return false;
      // A canvas or video may have changed its size.
      const image = (Array.isArray(data) ? data[0] : data) as Sized;
      if ((image.videoWidth ?? image.naturalWidth ?? image.width ?? width) !== width) return false;
      if ((image.videoHeight ?? image.naturalHeight ?? image.height ?? height) !== height) return false;
      copy.write(data);
      if (copy.levels > 1) copy.generateMipmaps();
      return true;
    },
  };
}
