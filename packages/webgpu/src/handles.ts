import type { GpuBuffer } from './buffer.js';
import type { GpuKernel } from './kernel.js';
import type { GpuProgram } from './program.js';
import type { GpuTarget } from './target.js';
import type { GpuTexture } from './texture.js';
import type { GpuVertexInput } from './vertex-input.js';

export interface GpuHandles {
  readonly buffer: GpuBuffer;
  readonly texture: GpuTexture;
  readonly sampler: GPUSampler;
  readonly program: GpuProgram;
  readonly kernel: GpuKernel;
  readonly input: GpuVertexInput;
  readonly target: GpuTarget;
}
