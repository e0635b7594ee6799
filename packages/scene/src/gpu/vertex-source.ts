import type { Device, VertexArray, VertexArrayOptions } from '@biprism/device';
import type { InstanceStream } from './instance-stream.js';

/** One way to read a vertex buffer, with a vertex array for each stream of instances that it is drawn with. */
export class VertexSource {
  readonly #arrays = new Map<InstanceStream | undefined, VertexArray>();

  constructor(
    private readonly device: Device,
    private readonly options: VertexArrayOptions,
  ) {}

  with(instances: InstanceStream | undefined): VertexArray {
    let array = this.#arrays.get(instances);
    if (!array) {
      const streams = this.options.streams.concat(instances?.stream ?? []);
      this.#arrays.set(instances, (array = this.device.createVertexArray({ ...this.options, streams })));
      instances?.readers.add(this);
    }
    return array;
  }

  forget(instances: InstanceStream | undefined): void {
    this.#arrays.get(instances)?.dispose();
    this.#arrays.delete(instances);
    instances?.readers.delete(this);
  }

  dispose(): void {
    for (const instances of this.#arrays.keys()) this.forget(instances);
  }
}
