export { packImage } from './encoding/pack-image.js';
export { packTextures } from './encoding/pack-textures.js';

export type { ImageMeasures } from './encoding/measure-image.js';
export type { PackedImage, PackImageOptions, PackTexturesOptions } from './encoding/pack-image.js';
export type { PackedTextures } from './encoding/pack-textures.js';
export type { TextureRole } from './encoding/quality.js';
