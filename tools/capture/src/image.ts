/** Red, green, blue and alpha, each 0 to 255. */
export type Rgba = readonly [number, number, number, number];

/** 8-bit RGBA pixels with the top row first, as on screen. */
export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

export function checkImage({ width, height, data }: RgbaImage): void {
  if (data.length === width * height * 4 && data.length > 0) return;
  throw new Error(`A ${width}×${height} image with ${data.length} bytes: it needs a pixel or more, of 4 bytes each.`);
}

/**
 * One pixel's colour, counting from the top left.
 *
 * @example
 * expect(pixelAt(image, 32, 32)).toEqual([255, 0, 0, 255]);
 */
export function pixelAt({ width, height, data }: RgbaImage, x: number, y: number): Rgba {
  if (!(x >= 0 && x < width && y >= 0 && y < height)) {
    throw new RangeError(`Pixel (${x}, ${y}) is outside the ${width}×${height} image.`);
  }
  const at = (Math.floor(y) * width + Math.floor(x)) * 4;
  return [data[at], data[at + 1], data[at + 2], data[at + 3]];
}
