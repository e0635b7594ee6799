// An entry of its own, so that a page which loads no image file ships no decoder.
export { loadTexture } from './textures/load-texture.js';
export type { LoadedTexture, LoadTextureOptions, TextureSource } from './textures/load-texture.js';
