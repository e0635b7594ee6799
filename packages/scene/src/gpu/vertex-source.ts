import type { Device, VertexArray, VertexArrayOptions, VertexStream } from '@biprism/device';

/** Buffers with a record for each instance. */
export interface InstanceSource {
  readonly streams: readonly VertexStream[];
  /** Those with a vertex array that reads them. Each must `forget` it before the buffers go. */
  readonly readers: Set<VertexSource>;
}

/** One way to read a vertex buffer, with a vertex array for each stream of instances that it is drawn with. */
export class VertexSource {
  readonly #arrays = new Map<InstanceSource | undefined, VertexArray>();

  constructor(
    private readonly device: Device,
    private readonly options: VertexArrayOptions,
  ) {}

  with(instances: InstanceSource | undefined): VertexArray {
    let array = this.#arrays.get(instances);
    if (!array) {
      const streams = this.options.streams.concat(instances?.streams ?? []);
      this.#arrays.set(instances, (array = this.device.createVertexArray({ ...this.options, streams })));
      instances?.readers.add(this);
    }
    return array;
  }

  forget(instances: InstanceSource | undefined): void {
    this.#arrays.get(instances)?.dispose();
    this.#arrays.delete(instances);
    instances?.readers.delete(this);
  }

  dispose(): void {
    for (const instances of this.#arrays.keys()) this.forget(instances);
  }
}
