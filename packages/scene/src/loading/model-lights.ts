// Downloaded only for a model that has lights.
import { attachExtension } from '../extension.js';
import { DirectionalLight, PointLight, type Light } from '../materials/lights.js';
import { lighting } from '../lighting/lighting.js';
import { SpotLight } from '../lighting/spot-light.js';

/** As KHR_lights_punctual defines it. */
export interface LightSource {
  readonly type?: string;
  readonly name?: string;
  readonly color?: readonly number[];
  readonly intensity?: number;
  readonly range?: number;
  readonly spot?: { readonly innerConeAngle?: number; readonly outerConeAngle?: number };
}

export const isLight = ({ type }: LightSource): boolean => /^(directional|point|spot)$/.test(`${type}`);

export function setLight(light: Light, { color = [1, 1, 1], intensity = 1, range, spot }: LightSource): Light {
  const angle = Math.min(spot?.outerConeAngle || Math.PI / 4, Math.PI / 2);
  // A white surface under π lux sends back 1.
  Object.assign(light, { color, intensity: intensity / Math.PI });
  if (light instanceof PointLight) light.range = range || Infinity;
  return light instanceof SpotLight
    ? Object.assign(light, { angle, innerAngle: Math.min(spot?.innerConeAngle ?? 0, angle) })
    : light;
}

export function createLight(source: LightSource): Light {
  const Kind = source.type === 'spot' ? SpotLight : source.type === 'point' ? PointLight : DirectionalLight;
  const light = new Kind({ name: source.name, rotation: [0, 0, 0, 1] });
  // So that a file's lights take none of the eight places that a scene has without it.
  attachExtension(light, lighting);
  return setLight(light, source);
}
