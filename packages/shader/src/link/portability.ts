// What a program needs of a device, held to what both APIs guarantee.
import { limits } from '../contract/limits.js';
import type { Report } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import type { Linked } from './link.js';

/** The resources that a stage reads, by their places in the reflection. */
export interface Reads {
  readonly blocks: readonly number[];
  readonly samplers: readonly number[];
}

export function checkResources({ stage, main }: Shader, reads: Reads, linked: Linked, report: Report): void {
  for (const kind of ['samplers', 'blocks'] as const) {
    const limit = limits[kind];
    const far = reads[kind].find((index) => index >= limits.declaredResources);
    if (far !== undefined) {
      const { name, at = main.at } = linked[kind][far];
      report.error(
        'limit/interface',
        `'${name}' comes after the first ${limits.declaredResources} ${kind} of the program`,
        at,
        ['declare fewer before it'],
      );
    }
    if (reads[kind].length <= limit) continue;
    const read = reads[kind].map((index) => linked[kind][index]);
    const ours = read.some(({ name }) => name === '' || name.startsWith('bp_'));
    const [noun, reason] =
      kind === 'samplers'
        ? ['samplers', 'textures that carry attributes or storage']
        : ['uniform blocks', 'block of the loose uniforms'];
    report.error(
      'limit/interface',
      `the ${stage} stage reads ${read.length} ${noun}, and the limit is ${limit}`,
      read[limit].at ?? main.at,
      ours ? [`that counts the ${reason}`] : [],
    );
  }
}
