import type { Device, Texture } from '@biprism/device';

/** The kernel's ITEM reads rows of this many vectors. */
const rowLength = 2048;

/** A list of `vec4`s for the kernel, as a texture with its numbers beside it. */
export class VectorList {
  readonly texture: Texture;
  readonly numbers: Float32Array;
  /** By how many rows are written. */
  readonly #writes: ({ data: Float32Array; region: { height: number } } | undefined)[] = [];

  /** @param length In numbers. */
  constructor(device: Device, label: string, length: number) {
    const width = Math.min(length / 4, rowLength);
    const height = Math.ceil(length / 4 / rowLength);
    this.texture = device.createTexture({
      label,
      format: 'rgba32float',
      width,
      height,
      sampler: { filter: 'nearest' },
    });
    this.numbers = new Float32Array(4 * width * height);
  }

  /** Sends the first `length` numbers. */
  upload(length: number): void {
    const row = 4 * this.texture.width;
    const height = Math.ceil(length / row);
    const write = (this.#writes[height] ??= { data: this.numbers.subarray(0, height * row), region: { height } });
    this.texture.write(write.data, write.region);
  }
}
