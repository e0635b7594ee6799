// Pictures for whatever samplers a shader has. Each has a clear top and a clear left.
import type { SamplerInfo } from '@biprism/device';
import { Texture } from '@biprism/scene';
import { amber, backdrop, blue, ivory, rose, slate, teal, type Color } from '../shared/palette.js';
import { mix, pattern } from '../shared/pattern.js';
import { seededRandom } from '../shared/random.js';

export const imageSize = [320, 200] as const;

type Paint = (u: number, v: number) => Color;

function landscape(horizon: Color, zenith: Color, land: Color, sunAt: number): Paint {
  return (u, v) => {
    const within = (distance: number): number => Math.min(Math.max(0.5 - distance * imageSize[1], 0), 1);
    const sun = within(Math.hypot(1.6 * (u - sunAt), v - 0.72) - 0.11);
    return [1, 2, 3].reduce(
      (behind, ridge) => {
        const height = 0.62 - 0.15 * ridge + 0.06 * Math.sin(7 * u + 2 * ridge) + 0.025 * Math.sin(19 * u + ridge);
        return mix(behind, mix(land, backdrop, 0.28 * (ridge - 1)), within(v - height));
      },
      mix(mix(horizon, zenith, Math.max(0, 1.6 * v - 0.6)), ivory, sun),
    );
  };
}

const scenes = [landscape(amber, blue, teal, 0.3), landscape(rose, backdrop, slate, 0.75)];

/** For a program's sampler number `index`. */
export function standInImage({ name, type }: SamplerInfo, index: number, repeats: boolean): Texture {
  const random = seededRandom(index + 1);
  const noise: Paint = () => [random(), random(), random()];
  const paint = /noise/i.test(name) ? noise : (scenes[index % 3] ?? noise);
  const sampler = { wrap: repeats ? 'repeat' : 'clamp-to-edge' } as const;
  if (type === '2d') return new Texture({ name, sampler, ...pattern(...imageSize, paint) });
  // Layers lie one after another, and a cube's faces start with their top rows.
  const [side, layers] = [64, 6];
  const stack = pattern(side, side * layers, (u, v) => paint(u, 1 - ((v * layers) % 1)));
  return new Texture({ name, sampler, type, ...stack, height: side, layers });
}
