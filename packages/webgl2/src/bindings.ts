import type { Reflection } from '@biprism/device';
import type { Bindings } from '@biprism/device/backend';
import type { Gl, GlHandles } from './handles.js';

/** @param last The draw before, if it had the same program. */
export function bindResources(
  gl: Gl,
  reflection: Reflection,
  bindings: Bindings<GlHandles>,
  last: Bindings<GlHandles> | undefined,
): void {
  const { buffers, offsets, textures, samplers } = bindings;
  for (let i = 0; i < reflection.blocks.length; i++) {
    if (last && last.buffers[i] === buffers[i] && last.offsets[i] === offsets[i]) continue;
    buffers[i].bindAsBlock(i, offsets[i], reflection.blocks[i].size);
  }
  for (let i = 0; i < reflection.samplers.length; i++) {
    if (reflection.samplers[i].stages.length === 0) continue;
    if (last?.samplers[i] !== samplers[i]) gl.bindSampler(i, samplers[i]);
    if (last?.textures[i] === textures[i]) continue;
    gl.activeTexture(gl.TEXTURE0 + i);
    gl.bindTexture(textures[i].target, textures[i].texture);
  }
}
