import type { ClearValues, DrawCommand, Handle } from './backend-contract.js';
import type { Binder } from './binder.js';
import { maxQueries } from './capabilities.js';
import { checkOptions } from './checks.js';
import { clearValues, keepAll } from './clear-values.js';
import type { Context } from './context.js';
import { RangeResolver, resolveInstances } from './draw-range.js';
import { fail } from './errors.js';
import type { DrawOptions, Pass, PassOptions } from './pass.js';
import { PassTimer } from './pass-timer.js';
import { Pipeline } from './pipeline.js';
import { type Rectangle, checkRectangle } from './rectangle.js';
import type { RenderTarget } from './render-target.js';
import { countDraw } from './statistics.js';
import { checkUniforms } from './uniforms.js';
import { VertexArray } from './vertex-array.js';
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

interface OpenPass {
  readonly target: RenderTarget;
  readonly viewport: Rectangle;
  readonly scissor: Rectangle;
  readonly timer: PassTimer | undefined;
  clear: ClearValues;
}

/** Checks draws and collects them, so that a pass reaches the backend whole, after one upload of its uniforms. */
export class Recorder {
  readonly #ranges: RangeResolver;
  readonly #noVertices: VertexArray;
  readonly #commands: DrawCommand[] = [];
  #count = 0;
  #queries = 0;
  #pass: OpenPass | undefined;

  constructor(
    private readonly context: Context,
    private readonly binder: Binder,
  ) {
    this.#ranges = new RangeResolver(context);
    this.#noVertices = new VertexArray(context, { streams: [] });
    context.flush = () => this.#flush();
  }

  record(target: RenderTarget, options: PassOptions, draw: ((pass: Pass) => void) | undefined): void {
    const { context } = this;
    const { width, height, subject } = target;
    const whole: Rectangle = [0, 0, width, height];
    const maxSize = context.backend.limits.maxTextureSize;
    const pass: OpenPass = {
      target,
      viewport: checkRectangle(subject, 'viewport', options.viewport ?? whole, maxSize),
      scissor: checkRectangle(subject, 'scissor', options.scissor ?? whole),
      timer: options.onGpuTime && new PassTimer(options.onGpuTime),
      clear: options.clear ? clearValues(target, options.clear) : keepAll,
    };
    target.check(context);
    if (pass.timer) context.require(subject, 'gpu-timer', 'onGpuTime');
    this.#useAttachments(target);
    this.#pass = pass;
    context.recording = true;
    try {
      draw?.({ width, height, draw: (drawOptions) => this.#draw(pass, drawOptions) });
      this.#flush();
      pass.timer?.end();
    } finally {
      this.#pass = undefined;
      this.#count = this.#queries = 0;
      context.batch = {};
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

  #flush(): void {
    const pass = this.#pass;
    if (!pass || (this.#count === 0 && pass.clear === keepAll)) return;
    this.binder.ring.upload();
    this.context.backend.runPass({
      target: pass.target.handle,
      clear: pass.clear,
      draws: this.#commands,
      count: this.#count,
      queries: this.#queries,
      onGpuTime: pass.timer?.addBatch(),
    });
    pass.clear = keepAll;
    this.#count = this.#queries = 0;
    this.context.batch = {};
  }

  #draw(pass: OpenPass, options: DrawOptions): void {
    const { context } = this;
    const { pipeline, indices, vertices = this.#noVertices } = options;
    if (pass !== this.#pass)
      fail('pass/ended', 'Pass', 'it has ended. Draw before the callback returns, without await.');
    if (!(pipeline instanceof Pipeline))
      fail('draw/pipeline', 'Draw', 'it needs a pipeline from device.createPipeline().');
    const { subject, state } = pipeline;
    checkOptions(subject, options, drawKeys);
    const uniforms = checkUniforms(subject, options.uniforms ?? pipeline.uniforms, pipeline.program);
    pipeline.check(context);
    pipeline.checkTarget(pass.target);
    vertices.check(context);

    // These may start a new batch, so nothing is marked as used before them.
    if (this.#queries === maxQueries) this.#flush();
    this.binder.ring.reserve(uniforms.blocks);
    if (this.#count === 0) this.#useAttachments(pass.target);
    const input = vertices.inputFor(pipeline.linked);
    for (let i = 0; i < input.buffers.length; i++) input.buffers[i].use(context);
    indices?.use(context);

    const command = (this.#commands[this.#count] ??= newCommand(pipeline, input.handle));
    command.program = pipeline.linked.handle;
    command.state = state;
    command.input = input.handle;
    command.onVisibility = options.onVisibility;
    resolveInstances(command, options, input);
    const fetched = this.#ranges.resolve(command, options, input.vertices);
    if (fetched) setFetchUniforms(uniforms, input, fetched, command.firstInstance, this.binder.noWords);
    const visible = this.#setRectangles(command, pass, options);
    const { reflection } = pipeline.program;
    uniforms.blocks[0].setHeader(command, reflection, command.quads || command.primitive === 'points');
    this.binder.bind(command, uniforms, pass.target.textures, false);
    if (!visible || command.count === 0 || command.instances === 0) {
      if (command.onVisibility) void Promise.resolve(false).then(command.onVisibility);
      return;
    }
    countDraw(
      context.statistics,
      command,
      this.#count > 0 ? this.#commands[this.#count - 1] : undefined,
      reflection.samplers.length,
    );
    if (command.onVisibility) this.#queries++;
    this.#count++;
  }

  /** Returns whether they leave any pixel to draw. */
  #setRectangles(command: DrawCommand, pass: OpenPass, options: DrawOptions): boolean {
    const { subject } = options.pipeline;
    const maxSize = this.context.backend.limits.maxTextureSize;
    const viewport = options.viewport ? checkRectangle(subject, 'viewport', options.viewport, maxSize) : pass.viewport;
    const box = options.scissor ? checkRectangle(subject, 'scissor', options.scissor) : pass.scissor;
    const { scissor } = command;
    for (let axis = 0; axis < 2; axis++) {
      const size = axis === 0 ? pass.target.width : pass.target.height;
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
