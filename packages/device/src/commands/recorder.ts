import type { Batch, DrawCommand, Handle } from '../contract/backend-contract.js';
import type { Context } from '../resources/context.js';
import type { RenderTarget } from '../resources/render-target.js';
import { countDraw } from '../resources/statistics.js';
import { VertexArray } from '../resources/vertex-array.js';
import { maxQueries } from '../state/capabilities.js';
import { checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { type Rectangle, checkRectangle } from '../support/rectangle.js';
import type { Binder } from '../uniforms/binder.js';
import { checkUniforms } from '../uniforms/uniforms.js';
import { type WritableClearValues, keepAll, readClearValues } from './clear-values.js';
import { RangeResolver, resolveInstances } from './draw-range.js';
import { PassTimer } from './pass-timer.js';
import type { DrawOptions, Pass, PassOptions } from './pass.js';
import { Pipeline } from './pipeline.js';
import { setFetchUniforms } from './vertex-fetch.js';

const drawKeys: readonly (keyof DrawOptions)[] = [
  'pipeline',
  'vertices',
  'indices',
  'uniforms',
  'primitive',
  'first',
  'count',
  'baseVertex',
  'restart',
  'instances',
  'firstInstance',
  'onVisibility',
  'viewport',
  'scissor',
];

function newCommand({ linked, state }: Pipeline, input: Handle): DrawCommand {
  return {
    program: linked.handle,
    state,
    input,
    primitive: 'triangles',
    quads: false,
    indices: undefined,
    indexSize: 0,
    first: 0,
    count: 0,
    baseVertex: 0,
    instances: 0,
    firstInstance: 0,
    onVisibility: undefined,
    viewport: new Int32Array(4),
    scissor: new Int32Array(4),
    buffers: [],
    offsets: [],
    textures: [],
    samplers: [],
  };
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Checks draws and collects them, so that a pass reaches the backend whole, after one upload of its uniforms. */
export class Recorder {
  readonly #ranges: RangeResolver;
  readonly #noVertices: VertexArray;
  readonly #commands: DrawCommand[] = [];
  // These serve every pass, to spare the garbage collector.
  readonly #batch: Mutable<Batch> = {
    target: undefined!,
    clear: keepAll,
    draws: this.#commands,
    count: 0,
    queries: 0,
    present: false,
    onGpuTime: undefined,
  };
  readonly #clear: WritableClearValues = { ...keepAll, colors: [] };
  readonly #whole: Mutable<Rectangle> = [0, 0, 0, 0];
  /** New for each pass, so that one which has ended can be told from the open one. */
  #pass: Pass | undefined;
  #viewport: Rectangle = this.#whole;
  #scissor: Rectangle = this.#whole;
  #timer: PassTimer | undefined;

  constructor(
    private readonly context: Context,
    private readonly binder: Binder,
  ) {
    this.#ranges = new RangeResolver(context);
    this.#noVertices = new VertexArray(context, { streams: [] });
    context.flush = () => this.#flush();
  }

  record(target: RenderTarget, options: PassOptions, present: boolean, draw: ((pass: Pass) => void) | undefined): void {
    const { context } = this;
    const { width, height, subject } = target;
    const batch = this.#batch;
    const whole = this.#whole;
    const maxSize = context.backend.limits.maxTextureSize;
    whole[2] = width;
    whole[3] = height;
    this.#viewport = options.viewport ? checkRectangle(subject, 'viewport', options.viewport, maxSize) : whole;
    this.#scissor = options.scissor ? checkRectangle(subject, 'scissor', options.scissor) : whole;
    this.#timer = options.onGpuTime && new PassTimer(options.onGpuTime);
    batch.clear = options.clear ? readClearValues(this.#clear, target, options.clear) : keepAll;
    target.check(context);
    if (this.#timer) context.require(subject, 'gpu-timer', 'onGpuTime');
    this.#useAttachments(target);
    batch.target = target.handle;
    const pass: Pass = (this.#pass = { width, height, draw: (drawOptions) => this.#draw(pass, target, drawOptions) });
    context.recording = true;
    try {
      draw?.(pass);
      this.#flush(present);
      this.#timer?.end();
    } finally {
      this.#pass = this.#timer = undefined;
      batch.count = batch.queries = 0;
      context.endRecording();
    }
  }

  dispose(): void {
    this.#ranges.generated.clear();
    this.#commands.length = 0;
  }

  #useAttachments({ textures }: RenderTarget): void {
    for (let i = 0; i < textures.length; i++) textures[i].use(this.context);
  }

  #flush(present = false): void {
    const batch = this.#batch;
    if (this.#pass && (batch.count > 0 || batch.clear !== keepAll || present)) {
      this.binder.ring.upload();
      batch.present = present;
      batch.onGpuTime = this.#timer?.addBatch();
      this.context.backend.runPass(batch);
      batch.clear = keepAll;
      batch.count = batch.queries = 0;
    }
    this.context.nextBatch();
  }

  #draw(pass: Pass, target: RenderTarget, options: DrawOptions): void {
    const { context } = this;
    const { pipeline, indices, vertices = this.#noVertices } = options;
    const batch = this.#batch;
    if (pass !== this.#pass)
      fail('pass/ended', 'Pass', 'it has ended. Draw before the callback returns, without await.');
    if (!(pipeline instanceof Pipeline))
      fail('draw/pipeline', 'Draw', 'it needs a pipeline from device.createPipeline().');
    const { subject, state } = pipeline;
    checkOptions(subject, options, drawKeys);
    const uniforms = checkUniforms(subject, options.uniforms ?? pipeline.uniforms, pipeline.program);
    pipeline.check(context);
    pipeline.checkTarget(target);
    vertices.check(context);

    // These may start a new batch, so nothing is marked as used before them.
    if (batch.queries === maxQueries) this.#flush();
    this.binder.ring.reserve(uniforms.blocks);
    if (batch.count === 0) this.#useAttachments(target);
    const input = vertices.inputFor(pipeline.linked);
    for (let i = 0; i < input.buffers.length; i++) input.buffers[i].use(context);
    indices?.use(context);

    const command = (this.#commands[batch.count] ??= newCommand(pipeline, input.handle));
    command.program = pipeline.linked.handle;
    command.state = state;
    command.input = input.handle;
    command.onVisibility = options.onVisibility;
    resolveInstances(command, options, input);
    const fetched = this.#ranges.resolve(command, options, input.vertices);
    if (fetched) setFetchUniforms(uniforms, input, fetched, command.firstInstance, this.binder.noWords);
    const visible = this.#setRectangles(command, options);
    const { reflection } = pipeline.program;
    uniforms.blocks[0].setHeader(
      command,
      reflection,
      command.quads || command.primitive === 'points',
      options.baseVertex,
    );
    this.binder.bind(command, uniforms, target.textures, false);
    if (!visible || command.count === 0 || command.instances === 0) {
      if (command.onVisibility) void Promise.resolve(false).then(command.onVisibility);
      return;
    }
    countDraw(
      context.statistics,
      command,
      batch.count > 0 ? this.#commands[batch.count - 1] : undefined,
      reflection.samplers.length,
    );
    if (command.onVisibility) batch.queries++;
    batch.count++;
  }

  /** Returns whether they leave any pixel to draw. */
  #setRectangles(command: DrawCommand, options: DrawOptions): boolean {
    const { subject } = options.pipeline;
    const maxSize = this.context.backend.limits.maxTextureSize;
    const viewport = options.viewport ? checkRectangle(subject, 'viewport', options.viewport, maxSize) : this.#viewport;
    const box = options.scissor ? checkRectangle(subject, 'scissor', options.scissor) : this.#scissor;
    const { scissor } = command;
    for (let axis = 0; axis < 2; axis++) {
      const size = this.#whole[axis + 2];
      command.viewport[axis] = viewport[axis];
      command.viewport[axis + 2] = viewport[axis + 2];
      // The APIs differ on whether a wide point may spill out of the viewport.
      scissor[axis] = Math.max(0, box[axis], viewport[axis]);
      scissor[axis + 2] =
        Math.min(size, box[axis] + box[axis + 2], viewport[axis] + viewport[axis + 2]) - scissor[axis];
    }
    return scissor[2] > 0 && scissor[3] > 0;
  }
}
