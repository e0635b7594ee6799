import type { Device } from './device.js';
import { CompressedTexture, type CompressedTextureOptions } from './resources/compressed-texture.js';
import type { Texture } from './resources/texture.js';

/**
 * Makes a BC, ETC2 or ASTC texture, which stays compressed on the GPU. It can be sampled and written, but not drawn
 * into or read back. This is no method of the device, so that only a page which uses it ships it.
 *
 * @example
 * if (device.capabilities.has('texture-compression-bc')) {
 *   uniforms.set('albedo', createCompressedTexture(device, { format: 'bc7-rgba-unorm', width: 256, height: 256, levels }));
 * }
 */
export function createCompressedTexture(device: Device, options: CompressedTextureOptions): Texture {
  return new CompressedTexture(device.context, options);
}
