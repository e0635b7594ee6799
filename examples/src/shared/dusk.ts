import { Texture } from '@biprism/scene';
import { vec3 } from 'gl-matrix';
import type { Color } from './palette.js';
import { mix } from './pattern.js';

export const toSun = vec3.normalize([], [-0.8, 0.3, -0.45]);

/** The light that arrives from a direction at dusk: a glow around the low sun, streaks of cloud, and dark land. */
export function dusk(direction: vec3): Color {
  const [x, y, z] = direction;
  const sunward = Math.max(vec3.dot(direction, toSun), 0);
  const horizon = mix([0.62, 0.38, 0.38], [1.5, 0.72, 0.26], sunward ** 3);
  const clear = mix([0.07, 0.14, 0.4], horizon, Math.exp(-5 * Math.abs(y)));
  const streaks = Math.sin(34 * y + 2 * Math.sin(5 * x + 1) + 1.5 * Math.sin(7 * z)) * Math.sin(4 * x - 3 * z + 9 * y);
  const cloud = Math.max(streaks, 0) ** 2 * Math.max(Math.min(6 * y - 0.3, 1 - y), 0);
  const sky = mix(mix(clear, horizon, 0.8 * cloud), [9, 6, 3], sunward ** 300);
  return mix(sky, [0.05, 0.05, 0.06], 1 - Math.exp(9 * Math.min(y, 0)));
}

/** That sky as a panorama, in floats since it is brighter than a screen. */
export function duskPanorama(width = 512): Texture {
  const height = width / 2;
  const data = new Float32Array(4 * width * height).fill(1);
  for (let i = 0; i < width * height; i++) {
    const around = 2 * Math.PI * (((i % width) + 0.5) / width - 0.5);
    const down = (Math.PI * (Math.floor(i / width) + 0.5)) / height;
    data.set(dusk([Math.sin(down) * Math.cos(around), Math.cos(down), Math.sin(down) * Math.sin(around)]), 4 * i);
  }
  return new Texture({ name: 'dusk', width, height, data, format: 'rgba16float' });
}
