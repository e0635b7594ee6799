import type { GlBuffer } from './buffer.js';
import type { GlKernel } from './kernel.js';
import type { GlProgram } from './program.js';
import type { GlTarget } from './target.js';
import type { GlTexture } from './texture.js';
import type { GlVertexInput } from './vertex-input.js';

export type Gl = WebGL2RenderingContext;

export interface GlHandles {
  readonly buffer: GlBuffer;
  readonly texture: GlTexture;
  readonly sampler: WebGLSampler;
  readonly program: GlProgram;
  readonly kernel: GlKernel;
  readonly input: GlVertexInput;
  readonly target: GlTarget;
}
