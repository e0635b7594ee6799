export { AmbientLight, DirectionalLight, Light, PointLight } from './materials/lights.js';
export { BlinnPhongMaterial, LambertMaterial, MetallicRoughnessMaterial, UnlitMaterial } from './materials/plain.js';
export { srgb } from './materials/srgb.js';
export {
  TexturedBlinnPhongMaterial,
  TexturedLambertMaterial,
  TexturedMetallicRoughnessMaterial,
  TexturedUnlitMaterial,
} from './materials/textured.js';

export type { DirectionalLightOptions, LightOptions, PointLightOptions } from './materials/lights.js';
export type { BlinnPhongOptions, MetallicRoughnessOptions } from './materials/plain.js';
export type { LitOptions, SurfaceOptions } from './materials/surface.js';
export type { MapOptions, MetallicRoughnessMapOptions } from './materials/textured.js';
