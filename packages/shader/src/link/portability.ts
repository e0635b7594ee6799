// What a program needs of a device, held to what both APIs guarantee.
import { limits } from '../limits.js';
import type { Report } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import { glslBlockName, glslSamplerName } from '../translate/glsl-es.js';
import type { Linked } from './link.js';

/** Counts the samplers and blocks that a stage's GLSL ES reads. */
export function checkResources({ stage, main }: Shader, glsl: string, linked: Linked, report: Report): void {
  if (stage !== 'vertex' && stage !== 'fragment') return;
  const kinds = [
    ['samplers', linked.samplers, limits.samplers, glslSamplerName],
    ['uniform blocks', linked.blocks, limits.blocks, (index: number) => glslBlockName(stage, index)],
  ] as const;
  for (const [noun, all, limit, nameOf] of kinds) {
    if (all.length <= limit) continue;
    const read = all.filter((_, index) => new RegExp(`\\b${nameOf(index)}\\b`).test(glsl));
    if (read.length <= limit) continue;
    const ours = read.filter(({ name }) => name === '' || name.startsWith('bp_')).length;
    const reason = noun === 'samplers' ? 'textures that carry attributes or storage' : 'block of the loose uniforms';
    report.error(
      'limit/interface',
      `the ${stage} stage reads ${read.length} ${noun}, and the limit is ${limit}`,
      read[limit].at ?? main.at,
      ours > 0 ? [`that counts the ${reason}`] : [],
    );
  }
}
