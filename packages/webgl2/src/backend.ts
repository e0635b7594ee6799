import type { BufferUsage, Capability, CompiledProgram, Limits } from '@biprism/device';
import type {
  AttributeBinding,
  Backend,
  BackendOptions,
  BackendTraits,
  Batch,
  Canvas,
  DispatchCommand,
  SamplerState,
  TargetDescription,
  TextureDescription,
} from '@biprism/device/backend';
import { GlBuffer } from './buffer.js';
import { enableCapabilities, provokeWithFirstVertex, readLimits } from './capabilities.js';
import { hold } from './contexts.js';
import type { Gl, GlHandles } from './handles.js';
import { GlKernel } from './kernel.js';
import { PassRunner } from './pass.js';
import { prepare } from './prepare.js';
import { GlProgram } from './program.js';
import { Queries } from './queries.js';
import { waitForGpu } from './readback.js';
import { createSampler } from './sampler.js';
import { GlTarget } from './target.js';
import { GlTexture } from './texture.js';
import { GlVertexInput } from './vertex-input.js';

export class GlBackend implements Backend<GlHandles> {
  readonly traits: BackendTraits;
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
    private readonly options: BackendOptions,
  ) {
    const lastVertexProvokes = !provokeWithFirstVertex(gl);
    this.traits = {
      fansAndLoops: true,
      byteIndices: true,
      lastVertexProvokes,
      verticesPerPoint: 1,
      maxQueries: Infinity,
    };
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
    return new GlProgram(this.gl, this.options, program);
  }

  createKernel(program: CompiledProgram): GlKernel {
    return new GlKernel(this.gl, this.options, program);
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

  prepare(batch: Batch<GlHandles>): Promise<void> {
    return prepare(this.gl, batch);
  }

  unresolve(target: GlTarget): void {
    this.#passes.resetState();
    target.unresolve();
  }

  async finish(): Promise<string | undefined> {
    await Promise.all([waitForGpu(this.gl), this.#queries.answered()]);
    const error = this.gl.getError();
    if (error === this.gl.NO_ERROR) return undefined;
    return error === this.gl.OUT_OF_MEMORY ? 'out of memory.' : `error 0x${error.toString(16)}; see the console.`;
  }

  // The canvas can take a new device.
  dispose(): void {
    this.#listening.abort();
    this.#queries.dispose();
    this.gl.useProgram(null);
    for (const sampler of this.#samplers) this.gl.deleteSampler(sampler);
  }
}
