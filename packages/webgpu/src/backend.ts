import type { BufferUsage, Capability, CompiledProgram, Limits } from '@biprism/device';
import type {
  AttributeBinding,
  Backend,
  BackendOptions,
  Batch,
  DispatchCommand,
  SamplerState,
  TargetDescription,
  TextureDescription,
} from '@biprism/device/backend';
import { GpuBuffer } from './buffer.js';
import { readCapabilities, readLimits } from './capabilities.js';
import type { GpuHandles } from './handles.js';
import { GpuKernel } from './kernel.js';
import { MipmapGenerator } from './mipmaps.js';
import { PassRunner } from './pass.js';
import { Presenter } from './present.js';
import { GpuProgram } from './program.js';
import { Queries, maxQueries } from './queries.js';
import { destroyAfterReads, readBack } from './readback.js';
import { createSampler } from './sampler.js';
import { flush } from './submit.js';
import { GpuTarget } from './target.js';
import { GpuTexture } from './texture.js';
import { Validator } from './validator.js';
import { verticesPerQuad } from './vertex-entry.js';
import { GpuVertexInput } from './vertex-input.js';

export class GpuBackend implements Backend<GpuHandles> {
  readonly traits = {
    fansAndLoops: false,
    byteIndices: false,
    lastVertexProvokes: false,
    verticesPerPoint: verticesPerQuad,
    maxQueries,
  };
  readonly capabilities: ReadonlySet<Capability>;
  readonly limits: Limits;
  readonly lost: Promise<string>;
  readonly #mipmaps: MipmapGenerator;
  readonly #presenter: Presenter;
  readonly #passes: PassRunner;
  readonly #validator: Validator;
  #firstError: string | undefined;
  #disposed = false;

  constructor(
    private readonly device: GPUDevice,
    context: GPUCanvasContext,
    { transparent, report }: BackendOptions,
  ) {
    this.capabilities = readCapabilities(device);
    this.limits = readLimits(device);
    this.lost = new Promise((resolve) => {
      void device.lost.then(
        ({ message }) => this.#disposed || resolve(`The WebGPU device was lost. ${message}`.trim()),
      );
    });
    this.#mipmaps = new MipmapGenerator(device);
    this.#validator = new Validator(device, report);
    this.#presenter = new Presenter(device, context, transparent);
    this.#passes = new PassRunner(device, this.#validator, new Queries(device), this.#presenter);
    device.onuncapturederror = ({ error }) => {
      // Firefox says this when the page gives the canvas no area. No texture of ours is empty.
      if (!/^Dimension [XY] is zero/.test(error.message)) this.#firstError ??= error.message;
    };
  }

  createBuffer(size: number, _usage: BufferUsage, forIndices: boolean): GpuBuffer {
    return new GpuBuffer(this.device, size, forIndices);
  }

  createTexture(description: TextureDescription): GpuTexture {
    return new GpuTexture(this.device, this.#mipmaps, description);
  }

  createSampler(state: SamplerState): GPUSampler {
    return createSampler(this.device, state);
  }

  createProgram(program: CompiledProgram): GpuProgram {
    return new GpuProgram(this.device, this.#validator, program);
  }

  createKernel(program: CompiledProgram): GpuKernel {
    return new GpuKernel(this.device, this.#validator, program);
  }

  dispatch(command: DispatchCommand<GpuHandles>): void {
    command.kernel.dispatch(command);
  }

  flush(): void {
    flush(this.device);
  }

  createVertexInput(attributes: readonly AttributeBinding<GpuHandles>[]): GpuVertexInput {
    return new GpuVertexInput(this.device, attributes);
  }

  createTarget(description: TargetDescription<GpuHandles>): GpuTarget {
    return new GpuTarget(this.device, description);
  }

  runPass(batch: Batch<GpuHandles>): void {
    this.#passes.run(batch);
  }

  prepare(batch: Batch<GpuHandles>): Promise<unknown> {
    return this.#passes.prepare(batch);
  }

  unresolve(target: GpuTarget): void {
    target.unresolve();
  }

  async finish(): Promise<string | undefined> {
    // A lost device reports its work as done, but fails to map.
    await Promise.all([
      this.device.queue.onSubmittedWorkDone(),
      readBack(this.device, 4, () => {}),
      this.#validator.settled,
    ]);
    // The browser queues error events as tasks, which may come after those two have settled.
    await new Promise((resolve) => setTimeout(resolve));
    const error = this.#firstError;
    this.#firstError = undefined;
    return error;
  }

  dispose(): void {
    this.#disposed = true;
    this.#presenter.dispose();
    void destroyAfterReads(this.device);
  }
}
