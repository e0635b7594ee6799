import type { BufferUsage, Capability, CompiledProgram, Limits } from '@biprism/device';
import {
  type AttributeBinding,
  type Backend,
  type Batch,
  type Canvas,
  type DispatchCommand,
  type SamplerState,
  type TargetDescription,
  type TextureDescription,
  fail,
} from '@biprism/device/backend';
import { GlBuffer } from './buffer.js';
import { enableCapabilities, readLimits } from './capabilities.js';
import { hold } from './contexts.js';
import type { Gl, GlHandles } from './handles.js';
import { GlKernel } from './kernel.js';
import { PassRunner } from './pass.js';
import { GlProgram } from './program.js';
import { Queries } from './queries.js';
import { waitForGpu } from './readback.js';
import { createSampler } from './sampler.js';
import { GlTarget } from './target.js';
import { GlTexture } from './texture.js';
import { GlVertexInput } from './vertex-input.js';

export class GlBackend implements Backend<GlHandles> {
  readonly traits = { fansAndLoops: true, byteIndices: true, lastVertexProvokes: true, sizedPoints: true };
  readonly capabilities: ReadonlySet<Capability>;
  readonly limits: Limits;
  readonly lost: Promise<string>;
  readonly #samplers: WebGLSampler[] = [];
  readonly #queries: Queries;
  readonly #passes: PassRunner;
  readonly #listening = new AbortController();

  constructor(
    private readonly gl: Gl,
    canvas: Canvas,
  ) {
    this.capabilities = enableCapabilities(gl);
    this.limits = readLimits(gl);
    this.#queries = new Queries(gl);
    this.#passes = new PassRunner(gl, this.#queries, this.capabilities.has('depth-clamp'));
    this.lost = new Promise((resolve) => {
      const onLost = (event: Event): void => {
        // Or the browser would never restore it.
        event.preventDefault();
        resolve('The WebGL2 context was lost.');
      };
      canvas.addEventListener('webglcontextlost', onLost, { signal: this.#listening.signal });
    });
    this.#listening.signal.onabort = hold(gl);
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    gl.disable(gl.DITHER);
  }

  createBuffer(size: number, usage: BufferUsage, forIndices: boolean): GlBuffer {
    return new GlBuffer(this.gl, size, usage, forIndices);
  }

  createTexture(description: TextureDescription): GlTexture {
    return new GlTexture(this.gl, description);
  }

  createSampler(state: SamplerState): WebGLSampler {
    const sampler = createSampler(this.gl, state);
    this.#samplers.push(sampler);
    return sampler;
  }

  createProgram(program: CompiledProgram): GlProgram {
    return new GlProgram(this.gl, program);
  }

  createKernel(program: CompiledProgram): GlKernel {
    return new GlKernel(this.gl, program);
  }

  dispatch(command: DispatchCommand<GlHandles>): void {
    this.#passes.resetState();
    command.kernel.dispatch(command);
  }

  createVertexInput(attributes: readonly AttributeBinding<GlHandles>[]): GlVertexInput {
    return new GlVertexInput(this.gl, attributes);
  }

  createTarget(description: TargetDescription<GlHandles>): GlTarget {
    return new GlTarget(this.gl, description);
  }

  runPass(batch: Batch<GlHandles>): void {
    this.#passes.run(batch);
  }

  async finish(): Promise<void> {
    await Promise.all([waitForGpu(this.gl), this.#queries.answered()]);
    const error = this.gl.getError();
    if (error === this.gl.NO_ERROR) return;
    const cause = error === this.gl.OUT_OF_MEMORY ? 'out of memory' : `error 0x${error.toString(16)}; see the console`;
    fail('device/driver', 'Device', `the browser reported: ${cause}.`);
  }

  // The canvas can take a new device.
  dispose(): void {
    this.#listening.abort();
    this.#queries.dispose();
    this.gl.useProgram(null);
    for (const sampler of this.#samplers) this.gl.deleteSampler(sampler);
  }
}
