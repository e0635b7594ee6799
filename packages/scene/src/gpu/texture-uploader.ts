import type { Device, Texture as DeviceTexture } from '@biprism/device';
import type { Texture } from '../resources/texture.js';
import type { Uploader } from './gpu-cache.js';

type Sized = Partial<Record<`${'video' | 'natural'}${'Width' | 'Height'}` | 'width' | 'height', number>>;

export function textureUploader(device: Device): Uploader<Texture, DeviceTexture> {
  return {
    upload({ name, options }) {
      const mipmaps = options.mipmaps ?? (options.format ?? 'rgba8unorm').includes('8unorm');
      return device.createTexture({ ...options, mipmaps, label: name });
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
