export const toLinear = (value: number): number => (value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92);

/**
 * The linear light of a CSS hex colour, for materials and lights.
 *
 * @example
 * srgb('#ff8000'); // [1, 0.216, 0]
 */
export function srgb(hex: string): [number, number, number] {
  if (!/^#([\da-f]{3}){1,2}$/i.test(hex)) throw new Error(`srgb takes "#rgb" or "#rrggbb", not "${hex}".`);
  const width = (hex.length - 1) / 3;
  const channel = (index: number): number =>
    toLinear(parseInt(hex.slice(1 + index * width, 1 + (index + 1) * width), 16) / (16 ** width - 1));
  return [channel(0), channel(1), channel(2)];
}
