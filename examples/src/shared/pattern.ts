import type { TextureOptions } from '@biprism/scene';
import type { Color } from './palette.js';

/** The size and bytes of a texture. `paint` colours each texel by the u and v of its middle. */
export function pattern(width: number, height: number, paint: (u: number, v: number) => Color): TextureOptions {
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let i = 0; i < width * height; i++) {
    const color = paint(((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height);
    for (let part = 0; part < 3; part++) data[4 * i + part] = Math.round(255 * color[part]);
  }
  return { width, height, data };
}

/** The colour that is a share of the way from one to another. */
export const mix = ([r, g, b]: Color, to: Color, share: number): Color => [
  r + (to[0] - r) * share,
  g + (to[1] - g) * share,
  b + (to[2] - b) * share,
];
