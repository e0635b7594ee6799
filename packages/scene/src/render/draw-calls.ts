import type { DrawOptions, Pass } from '@biprism/device';
import type { GeometryCommand } from '../resources/geometry.js';

/** Gathers draws that differ only in their ranges into one call of the device. */
export class DrawCalls {
  /** Flush before changing its pipeline, vertices or uniforms. */
  readonly options: { -readonly [Key in keyof DrawOptions]?: DrawOptions[Key] } = {};
  /** How many wait. */
  count = 0;
  readonly #ranges: (number | undefined)[] = [];

  add(pass: Pass, command: GeometryCommand, firstInstance: number, instances: number): void {
    const { options } = this;
    const { primitive, indices, baseVertex, restart } = command;
    if (
      primitive !== options.primitive ||
      indices !== options.indices ||
      baseVertex !== options.baseVertex ||
      restart !== options.restart
    ) {
      this.flush(pass);
      options.primitive = primitive;
      options.indices = indices;
      options.baseVertex = baseVertex;
      options.restart = restart;
    }
    const ranges = this.#ranges;
    const at = 4 * this.count++;
    ranges[at] = command.first;
    ranges[at + 1] = command.count;
    ranges[at + 2] = firstInstance;
    ranges[at + 3] = command.instances ?? instances;
  }

  flush(pass: Pass): void {
    const { options, count } = this;
    const ranges = this.#ranges;
    const alone = count === 1;
    if (count === 0) return;
    this.count = 0;
    options.ranges = alone ? undefined : (ranges as number[]);
    options.rangeCount = count;
    options.first = alone ? ranges[0] : undefined;
    options.count = alone ? ranges[1] : undefined;
    options.firstInstance = alone ? ranges[2] : undefined;
    options.instances = alone ? ranges[3] : undefined;
    pass.draw(options as DrawOptions);
  }
}
