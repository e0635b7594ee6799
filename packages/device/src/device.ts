import type { Backend, BackendName, Canvas } from './contract/backend-contract.js';
import { Binder } from './uniforms/binder.js';
import { type BufferOptions, DeviceBuffer } from './resources/buffer.js';
import type { Capability, Limits } from './state/capabilities.js';
import { checkOptions } from './support/checks.js';
import { Context } from './resources/context.js';
import type { DriverErrors } from './driver-errors.js';
import { fail, failIfLost } from './support/errors.js';
import { IndexBuffer, type IndexBufferOptions } from './resources/index-buffer.js';
import { type DispatchOptions, Kernel, type KernelOptions } from './commands/kernel.js';
import type { Pass, PassOptions } from './commands/pass.js';
import { Pipeline, type PipelineOptions } from './commands/pipeline.js';
import type { FieldsOf, ProgramTypes } from './program/program-types.js';
import { Recorder } from './commands/recorder.js';
import { type ReadOptions, RenderTarget, type RenderTargetOptions } from './resources/render-target.js';
import { type Sampler, type SamplerOptions, getSampler } from './resources/sampler.js';
import type { Statistics } from './resources/statistics.js';
import { Texture, type TextureOptions } from './resources/texture.js';
import { UniformBuffer, type UniformBufferOptions } from './uniforms/uniform-buffer.js';
import { VertexArray, type VertexArrayOptions, type VertexStream } from './resources/vertex-array.js';

const passKeys: readonly (keyof PassOptions)[] = [
  'target',
  'clear',
  'viewport',
  'scissor',
  'present',
  'discard',
  'onGpuTime',
];

/**
 * A GPU with OpenGL's conventions, on either backend. Get one from `createDevice`.
 *
 * @example
 * device.render({ clear: { color: [0, 0, 0, 1] } }, (pass) => pass.draw({ pipeline, vertices }));
 */
export class Device {
  readonly canvas: Canvas;
  readonly backend: BackendName;
  /** A sentence on why this backend was chosen. */
  readonly backendReason: string;
  readonly capabilities: ReadonlySet<Capability>;
  readonly limits: Limits;
  /** Settles, with the cause, if the GPU is lost. The device then draws nothing, and reads fail. */
  readonly lost: Promise<string>;
  /** Running totals since the device was made. Subtract two readings to get a frame's. */
  readonly statistics: Readonly<Statistics>;
  /** @internal */
  readonly context: Context;
  readonly #binder: Binder;
  readonly #recorder: Recorder;
  readonly #samples: 1 | 4;
  readonly #errors: DriverErrors;
  #screen: RenderTarget | undefined;

  /** @internal */
  constructor(
    canvas: Canvas,
    backend: Backend,
    name: BackendName,
    reason: string,
    samples: 1 | 4,
    errors: DriverErrors,
  ) {
    this.canvas = canvas;
    this.backend = name;
    this.backendReason = reason;
    this.capabilities = backend.capabilities;
    this.limits = backend.limits;
    this.lost = backend.lost;
    this.#samples = samples;
    this.#errors = errors;
    this.context = new Context(backend);
    this.statistics = this.context.statistics;
    this.#binder = new Binder(this.context);
    this.#recorder = new Recorder(this.context, this.#binder, canvas);
  }

  createBuffer(options: BufferOptions): DeviceBuffer {
    return new DeviceBuffer(this.context, options);
  }

  createIndexBuffer(options: IndexBufferOptions): IndexBuffer {
    return new IndexBuffer(this.context, options);
  }

  createUniformBuffer(options: UniformBufferOptions): UniformBuffer {
    return new UniformBuffer(this.context, options);
  }

  createVertexArray<const Streams extends readonly VertexStream[], Constant extends string = never>(
    options: VertexArrayOptions<Streams, Constant>,
  ): VertexArray<FieldsOf<Streams[number]> | (string extends Constant ? string : `${Constant}:constant`)> {
    return new VertexArray(this.context, options);
  }

  createTexture(options: TextureOptions): Texture {
    return new Texture(this.context, options);
  }

  createSampler(options: SamplerOptions = {}): Sampler {
    return getSampler(this.context, 'Sampler', options);
  }

  createRenderTarget(options: RenderTargetOptions): RenderTarget {
    return new RenderTarget(this.context, options);
  }

  createPipeline<Types extends ProgramTypes>(options: PipelineOptions<Types>): Pipeline<Types> {
    return new Pipeline(this.context, options);
  }

  createKernel(options: KernelOptions): Kernel {
    return new Kernel(this.context, options);
  }

  /** Runs a compute kernel. Later passes and dispatches see what it wrote. */
  dispatch(options: DispatchOptions): void {
    this.#checkIdle('dispatch()');
    const { kernel } = options;
    if (!(kernel instanceof Kernel))
      fail('dispatch/kernel', 'Dispatch', 'it needs a kernel from device.createKernel().');
    kernel.check(this.context);
    kernel.run(this.#binder, options);
  }

  /** Runs one pass, into a target or onto the canvas at its present `width` and `height`. */
  render(options: PassOptions, draw?: (pass: Pass) => void): void {
    this.#checkIdle('render()');
    checkOptions('Pass', options, passKeys);
    const target = options.target ?? this.#fitScreen();
    this.#recorder.record(target, options, draw);
  }

  /**
   * A dry run of `render`. It checks the draws at once, draws nothing, and compiles what they need in parallel, without
   * blocking the page. It resolves also if the device is lost or disposed, or a program goes to `onError`.
   *
   * @example
   * await device.prepare({ target }, drawScene);
   * device.render({ target, clear }, drawScene);
   */
  async prepare(options: PassOptions, draw: (pass: Pass) => void): Promise<void> {
    if (this.context.disposed) return;
    this.#checkIdle('prepare()');
    checkOptions('Pass', options, passKeys);
    const compiling: Promise<unknown>[] = [];
    // A screen of another size has the same formats, and still holds the last frame.
    this.#recorder.record(options.target ?? this.#screen ?? this.#fitScreen(), options, draw, compiling);
    await Promise.all(compiling);
  }

  /** Copies back what was last drawn for the canvas, as 8-bit RGBA. The bottom row comes first. */
  async read(options: Omit<ReadOptions, 'attachment'> = {}): Promise<Uint8Array> {
    const screen = this.#screen ?? this.#fitScreen();
    this.#recorder.hiddenOf(screen).resolve();
    return screen.read(options) as Promise<Uint8Array>;
  }

  /** Waits until the GPU has done all work and queries so far. Rejects on a browser's error, or a lost GPU. */
  async finish(): Promise<void> {
    this.#checkIdle('finish()');
    this.#errors.throwFirst(await this.context.backend.finish().catch(failIfLost));
  }

  /** Frees the device and everything made with it. */
  dispose(): void {
    const context = this.context;
    if (context.disposed) return;
    this.#checkIdle('dispose()');
    for (const resource of context.resources) resource.dispose();
    this.#recorder.dispose();
    this.#binder.ring.buffer.dispose();
    context.backend.dispose();
    context.disposed = true;
  }

  #checkIdle(call: string): void {
    this.context.checkOpen();
    if (this.context.recording) fail('pass/open', 'Device', `${call} was called inside a pass. Call it afterwards.`);
  }

  // Drawing beside the canvas gives both backends the same formats, rasterisation and readback.
  #fitScreen(): RenderTarget {
    const width = this.canvas.width || 1;
    const height = this.canvas.height || 1;
    if (this.#screen?.width === width && this.#screen.height === height) return this.#screen;
    const depth = 'depth24plus-stencil8';
    const screen = this.createRenderTarget({ width, height, depth, samples: this.#samples, label: 'canvas' });
    const recorder = this.#recorder;
    recorder.hiddenOf(screen).stores = !!this.#screen && recorder.hiddenOf(this.#screen).stores;
    this.#screen?.dispose();
    return (this.#screen = screen);
  }
}
