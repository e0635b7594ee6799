import type { Batch } from '@biprism/device/backend';
import { pause } from './contexts.js';
import type { Gl, GlHandles } from './handles.js';
import type { GlProgram } from './program.js';
import { waitForGpu } from './readback.js';

/** Starts every link that a batch needs, so that the driver can work on them side by side. Gives those not yet over. */
export function startLinks({ draws, count }: Batch<GlHandles>): [GlProgram, number][] {
  const links: [GlProgram, number][] = [];
  for (let i = 0; i < count; i++) {
    const { program, input } = draws[i];
    if (i > 0 && program === draws[i - 1].program && input === draws[i - 1].input) continue;
    if (program.variant(input.decoded).usable === undefined) links.push([program, input.decoded]);
  }
  return links;
}

export async function prepare(gl: Gl, batch: Batch<GlHandles>): Promise<void> {
  const parallel = !!gl.getExtension('KHR_parallel_shader_compile');
  let links = startLinks(batch);
  while (links.length > 0) {
    // Without the extension, a fence at least tells that the browser has come past the links.
    await (parallel ? pause() : waitForGpu(gl).catch(() => {}));
    links = links.filter(([program, decoded]) => !program.finishLink(decoded, parallel));
  }
}
