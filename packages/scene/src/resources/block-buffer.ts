import type { DeviceBuffer } from '@biprism/device';
import { checkOptions, describe, fail } from '@biprism/device/backend';
import { Resource, type Gpu } from './resource.js';

/** What a `BlockBuffer` takes: `data`, or else the `size` of one that only kernels write. */
export interface BlockBufferOptions {
  /** Laid out as the block is: std140 for a uniform block, std430 for a storage block. */
  readonly data?: ArrayBufferView;
  /** In bytes. */
  readonly size?: number;
  /** For error messages. */
  readonly name?: string;
}

/**
 * The bytes of a uniform or storage block, sent once for all programs that read them. It keeps its `data`, and does
 * not copy it.
 *
 * @example
 * const weather = new BlockBuffer({ data: new Float32Array([0.3, 0, 0.1, 0]) });
 * scene.uniforms.set('Weather', weather);
 */
export class BlockBuffer extends Resource {
  #data: ArrayBufferView | undefined;
  readonly #size: number | undefined;

  constructor(options: BlockBufferOptions) {
    super(options?.name, 'buffers');
    checkOptions(describe('Block buffer', this.name), options, ['data', 'size', 'name']);
    this.#size = options.size;
    if (options.data || !(options.size! > 0)) this.#data = this.#check(options.data);
    else this.gpuOnly = this;
  }

  /** Says that the values in its array have changed; or, given another array, takes that. */
  update(data = this.#data): this {
    this.#data = this.#check(data);
    this.gpuOnly = undefined;
    this.contents++;
    return this;
  }

  /** @internal */
  override upload({ device }: Gpu): DeviceBuffer {
    const usage = this.contents > 0 ? 'stream' : 'static';
    return device.createBuffer({ data: this.#data, size: this.#size, usage, label: this.name });
  }

  /** @internal */
  override refill(copy: DeviceBuffer): boolean {
    const fits = this.#data!.byteLength === copy.size;
    if (fits) copy.write(this.#data!);
    return fits;
  }

  #check(data: ArrayBufferView | undefined): ArrayBufferView {
    if (ArrayBuffer.isView(data)) return data;
    return fail('buffer/data', describe('Block buffer', this.name), 'it needs a typed array as its data.');
  }
}
