import type { Gl } from './handles.js';
import type { GlTarget } from './target.js';

export function present(gl: Gl, target: GlTarget): void {
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target.resolved);
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
  target.blit();
}
