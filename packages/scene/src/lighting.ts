export { Environment, type EnvironmentOptions } from './lighting/environment.js';
export { Fog, type FogOptions } from './lighting/fog.js';
export { lighting } from './lighting/lighting.js';
export { PhysicalMaterial, type MapUse, type PhysicalOptions } from './lighting/physical-material.js';
export { Shadow, type ShadowOptions } from './lighting/shadow.js';
export { SpotLight, type SpotLightOptions } from './lighting/spot-light.js';
