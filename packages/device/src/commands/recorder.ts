import type { Canvas } from '../contract/backend-contract.js';
import type { Context } from '../resources/context.js';
import type { RenderTarget } from '../resources/render-target.js';
import { countDraw, countRange } from '../resources/statistics.js';
import { VertexArray } from '../resources/vertex-array.js';
import { checkInteger, optionsChecker } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { type Rectangle, checkRectangle, shareRectangle } from '../support/rectangle.js';
import type { Binder } from '../uniforms/binder.js';
import { checkUniforms } from '../uniforms/uniforms.js';
import { type Mutable, type RecordedDraw, emptyBatch } from './batch.js';
import { type WritableClearValues, keepAll, readClearValues } from './clear-values.js';
import { RangeResolver, resolveInstances } from './draw-range.js';
import { HiddenAttachments } from './hidden-attachments.js';
import { PassTimer } from './pass-timer.js';
import type { DrawOptions, Pass, PassOptions } from './pass.js';
import { Pipeline } from './pipeline.js';
import { setFetchUniforms } from './vertex-fetch.js';

const checkDrawOptions = /* @__PURE__ */ optionsChecker<DrawOptions>([
  'pipeline',
  'vertices',
  'indices',
  'uniforms',
  'primitive',
  'first',
  'count',
  'ranges',
  'rangeCount',
  'baseVertex',
  'restart',
  'instances',
  'firstInstance',
  'onVisibility',
  'viewport',
  'scissor',
]);

/** Every field is there from the start, so that all commands have one shape. */
function newCommand(): RecordedDraw {
  return {
    program: undefined!,
    state: undefined!,
    input: undefined!,
    reflection: undefined!,
    vertexBuffers: [],
    primitive: 'triangles',
    quads: false,
    indices: undefined,
    indexSize: 0,
    first: 0,
    count: 0,
    baseVertex: 0,
    instances: 0,
    firstInstance: 0,
    more: [],
    moreLength: 0,
    onVisibility: undefined,
    viewport: undefined!,
    scissor: undefined!,
    hasPassRectangles: false,
    ownViewport: new Int32Array(4),
    ownScissor: new Int32Array(4),
    buffers: [],
    offsets: [],
    textures: [],
    samplers: [],
  };
}

/** Checks draws and collects them, so that a pass reaches the backend whole, after one upload of its uniforms. */
export class Recorder {
  readonly #ranges: RangeResolver;
  readonly #noVertices: VertexArray;
  readonly #hiddenByTarget = new WeakMap<RenderTarget, HiddenAttachments>();
  // These serve every pass, to spare the garbage collector.
  readonly #batch = emptyBatch(undefined!);
  readonly #clear: WritableClearValues = { ...keepAll, colors: [] };
  readonly #whole: Mutable<Rectangle> = [0, 0, 0, 0];
  /** New for each pass, so that one which has ended can be told from the open one. */
  #pass: Pass | undefined;
  #viewport: Rectangle = this.#whole;
  #scissor: Rectangle = this.#whole;
  #timer: PassTimer | undefined;
  #target: RenderTarget | undefined;
  #forCanvas = false;
  /** Present in a dry run. */
  #compiling: Promise<unknown>[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly binder: Binder,
    private readonly canvas: Canvas,
  ) {
    this.#ranges = new RangeResolver(context);
    this.#noVertices = new VertexArray(context, { streams: [] });
    context.flush = () => this.#flush();
  }

  /** @param compiling Makes it a dry run, and is given what to wait for. */
  record(
    target: RenderTarget,
    options: PassOptions,
    draw?: (pass: Pass) => void,
    compiling?: Promise<unknown>[],
  ): void {
    const { context, canvas } = this;
    const { subject } = target;
    const size = options.target ?? canvas;
    const batch = this.#batch;
    const whole = this.#whole;
    const maxSize = context.backend.limits.maxTextureSize;
    const width = (whole[2] = size.width || 1);
    const height = (whole[3] = size.height || 1);
    const shown = !options.target && options.present !== false && size.width * size.height > 0;
    this.#viewport = options.viewport ? checkRectangle(subject, 'viewport', options.viewport, maxSize) : whole;
    this.#scissor = options.scissor ? checkRectangle(subject, 'scissor', options.scissor) : whole;
    this.#timer = options.onGpuTime && new PassTimer(options.onGpuTime);
    batch.clear = options.clear ? readClearValues(this.#clear, target, options.clear) : keepAll;
    target.check(context);
    if (this.#timer) context.require(subject, 'gpu-timer', 'onGpuTime');
    if (!compiling) this.#hiddenByTarget.get(target)?.restoreFor(batch.clear);
    this.#useAttachments(target);
    batch.target = target.handle;
    const pass: Pass = (this.#pass = {
      width,
      height,
      draw: (one) => (one.ranges ? this.#drawRanges(pass, target, one) : void this.#draw(pass, target, one)),
    });
    this.#target = target;
    this.#forCanvas = !options.target;
    this.#compiling = compiling;
    context.recording = true;
    try {
      draw?.(pass);
      this.#flush(compiling ? !options.target : shown, !!options.discard);
      if (!compiling) this.#timer?.end();
    } finally {
      this.#pass = this.#timer = this.#target = undefined;
      batch.count = batch.queries = 0;
      context.endRecording();
    }
  }

  /** For the canvas, or a multisampled target. */
  hiddenOf(target: RenderTarget): HiddenAttachments {
    let hidden = this.#hiddenByTarget.get(target);
    if (!hidden)
      this.#hiddenByTarget.set(target, (hidden = new HiddenAttachments(this.context, this.binder.ring, target)));
    return hidden;
  }

  dispose(): void {
    this.#ranges.generated.clear();
    this.#batch.draws = [];
  }

  #useAttachments({ textures }: RenderTarget): void {
    for (let i = 0; i < textures.length; i++) textures[i].use(this.context);
  }

  #flush(present = false, discard = false): void {
    const { context } = this;
    const batch = this.#batch;
    const target = this.#target;
    if (target && (batch.count > 0 || batch.clear !== keepAll || present)) {
      const uniforms = this.binder.ring.upload();
      const hasHidden = this.#forCanvas || target.samples > 1;
      batch.present = present;
      // Nothing can sample the canvas, so its resolve waits until it is shown or read.
      batch.resolve = present || !this.#forCanvas;
      batch.discard = discard && hasHidden;
      if (this.#compiling) this.#compiling.push(context.backend.prepare(batch));
      else {
        batch.onGpuTime = this.#timer?.addBatch();
        for (const { handle } of target.textures) context.noteChange(handle);
        if (hasHidden) this.hiddenOf(target).run(batch, uniforms);
        else context.backend.runPass(batch);
      }
      batch.clear = keepAll;
      batch.count = batch.queries = 0;
    }
    context.nextBatch();
  }

  /** A range that the backend can draw as it is joins the command before it. Any other is a draw like any other. */
  #drawRanges(pass: Pass, target: RenderTarget, options: DrawOptions): void {
    const {
      ranges = [],
      rangeCount = ranges.length / 4,
      first,
      count,
      firstInstance,
      instances,
      onVisibility,
    } = options;
    if ((first ?? count ?? firstInstance ?? instances ?? onVisibility) !== undefined)
      fail(
        'draw/ranges',
        'Draw',
        'ranges stand for first, count, firstInstance and instances, and take no onVisibility.',
      );
    const end = 4 * checkInteger('Draw', 'rangeCount', rangeCount, 0, ranges.length >> 2);
    const single: Mutable<DrawOptions> = { ...options };
    const { statistics } = this.context;
    for (let at = 0; at < end;) {
      single.first = ranges[at++];
      single.count = ranges[at++];
      single.firstInstance = ranges[at++];
      single.instances = ranges[at++];
      const command = this.#draw(pass, target, single);
      if (!command || at === end) continue;
      const input = (single.vertices ?? this.#noVertices).inputFor(single.pipeline.linked);
      const start = at;
      at = this.#ranges.addAlike(command, single, input, ranges, at, end);
      for (let i = start; i < at && !this.#compiling; i += 4)
        countRange(statistics, command.primitive, ranges[i + 1], ranges[i + 3]);
    }
  }

  /** Returns its command, unless it draws nothing. */
  #draw(pass: Pass, target: RenderTarget, options: DrawOptions): RecordedDraw | undefined {
    const { context } = this;
    const { pipeline, indices, vertices = this.#noVertices } = options;
    const batch = this.#batch;
    if (pass !== this.#pass)
      fail('pass/ended', 'Pass', 'it has ended. Draw before the callback returns, without await.');
    if (!(pipeline instanceof Pipeline))
      fail('draw/pipeline', 'Draw', 'it needs a pipeline from device.createPipeline().');
    const { subject, state } = pipeline;
    checkDrawOptions(subject, options);
    const uniforms = checkUniforms(subject, options.uniforms ?? pipeline.uniforms, pipeline.program);
    pipeline.check(context);
    pipeline.checkTarget(target);
    vertices.check(context);

    // These may start a new batch, so nothing is marked as used before them.
    if (batch.queries === context.backend.traits.maxQueries) this.#flush();
    this.binder.ring.reserve(uniforms.blocks);
    if (batch.count === 0) this.#useAttachments(target);
    const input = vertices.inputFor(pipeline.linked);
    for (let i = 0; i < input.buffers.length; i++) input.buffers[i].use(context);
    indices?.use(context);

    const command = (batch.draws[batch.count] ??= newCommand());
    const reflection = (command.reflection = pipeline.program.reflection);
    command.program = pipeline.linked.handle;
    command.state = state;
    command.moreLength = 0;
    command.input = input.handle;
    command.vertexBuffers = input.buffers;
    command.onVisibility = this.#compiling ? undefined : options.onVisibility;
    resolveInstances(command, options, input);
    const fetched = this.#ranges.resolve(command, options, input.vertices);
    if (fetched) setFetchUniforms(uniforms, input, fetched, command.firstInstance, this.binder.noWords);
    const last = batch.count > 0 ? batch.draws[batch.count - 1] : undefined;
    const visible = this.#setRectangles(command, options, last);
    uniforms.blocks[0].setHeader(
      command,
      reflection,
      command.quads || command.primitive === 'points',
      options.baseVertex,
    );
    this.binder.bind(command, uniforms, target.textures, false);
    if (!visible || command.count === 0 || command.instances === 0) {
      if (command.onVisibility) void Promise.resolve(false).then(command.onVisibility);
      return undefined;
    }
    if (!this.#compiling) countDraw(context.statistics, command, last, reflection.samplers.length);
    if (command.onVisibility) batch.queries++;
    batch.count++;
    return command;
  }

  /** Returns whether they leave any pixel to draw. */
  #setRectangles(command: RecordedDraw, options: DrawOptions, last: RecordedDraw | undefined): boolean {
    command.hasPassRectangles = !options.viewport && !options.scissor;
    if (command.hasPassRectangles && last?.hasPassRectangles) {
      command.viewport = last.viewport;
      command.scissor = last.scissor;
      return true;
    }
    const { subject } = options.pipeline;
    const maxSize = this.context.backend.limits.maxTextureSize;
    const viewport = options.viewport ? checkRectangle(subject, 'viewport', options.viewport, maxSize) : this.#viewport;
    const box = options.scissor ? checkRectangle(subject, 'scissor', options.scissor) : this.#scissor;
    const { ownViewport, ownScissor: scissor } = command;
    for (let axis = 0; axis < 2; axis++) {
      const size = this.#whole[axis + 2];
      ownViewport[axis] = viewport[axis];
      ownViewport[axis + 2] = viewport[axis + 2];
      // The APIs differ on whether a wide point may spill out of the viewport.
      scissor[axis] = Math.max(0, box[axis], viewport[axis]);
      scissor[axis + 2] =
        Math.min(size, box[axis] + box[axis + 2], viewport[axis] + viewport[axis + 2]) - scissor[axis];
    }
    command.viewport = shareRectangle(ownViewport, last?.viewport);
    command.scissor = shareRectangle(scissor, last?.scissor);
    return scissor[2] > 0 && scissor[3] > 0;
  }
}
