import { Texture } from '../index.js';

const [size, rays] = [32, 128];

/** GGX's albedo, split by Schlick's term. The facets are drawn as the eye sees them, which leaves only the masking. */
function ggxAlbedo(cosine: number, alpha: number): [number, number] {
  const sine = Math.sqrt(1 - cosine ** 2);
  const stretch = Math.hypot(alpha * sine, cosine);
  const lambda = (z: number): number => Math.sqrt(alpha ** 2 * (1 / z ** 2 - 1) + 1);
  let [whole, edge] = [0, 0];
  for (let ray = 0; ray < rays; ray++) {
    // Dupuy and Benyoub's spherical caps.
    const height = 1 - ((ray + 0.5) / rays) * (1 + cosine / stretch);
    const [radius, turn] = [Math.sqrt(1 - height ** 2), 2 * Math.PI * 0.618034 * ray];
    const x = alpha * (radius * Math.cos(turn) + (alpha * sine) / stretch);
    const z = height + cosine / stretch;
    const length = Math.hypot(x, alpha * radius * Math.sin(turn), z);
    const facing = (x * sine + z * cosine) / length;
    const out = (2 * facing * z) / length - cosine;
    const weight = out > 0 ? (1 + lambda(cosine)) / (lambda(cosine) + lambda(out)) / rays : 0;
    whole += weight;
    edge += weight * (1 - facing) ** 5;
  }
  return [whole - edge, edge];
}

/** That of `charlie` in glsl/lighting/direct.glsl. */
function sheenAlbedo(cosine: number, alpha: number): number {
  const power = 1 / Math.max(alpha, 0.005);
  let sum = 0;
  for (let ray = 0; ray < rays; ray++) {
    const z = (ray + 0.5) / rays;
    const between = Math.sqrt((1 - z ** 2) * (1 - cosine ** 2)) * Math.cos(2 * Math.PI * 0.618034 * ray) + z * cosine;
    const sine2 = Math.max(1 - (z + cosine) ** 2 / (2 + 2 * between), 0);
    sum += ((2 + power) * sine2 ** (power / 2) * z) / (4 * (z + cosine - z * cosine));
  }
  return Math.min(sum / rays, 1);
}

/** The `lightingAlbedos` of glsl/lighting/surface.glsl. */
export function createAlbedoTable(): Texture {
  const data = new Float32Array(4 * size * size);
  for (let at = 0; at < size * size; at++) {
    const [cosine, alpha] = [at % size, Math.floor(at / size)].map((step) => Math.max((step / (size - 1)) ** 2, 1e-4));
    data.set([...ggxAlbedo(cosine, alpha), sheenAlbedo(cosine, alpha)], 4 * at);
  }
  return new Texture({ name: 'albedos', width: size, height: size, format: 'rgba16float', data });
}
