import type { Batch, DrawCommand } from '@biprism/device/backend';
import type { TextureGroup } from './bind-groups.js';
import type { GpuHandles } from './handles.js';
import type { Presenter } from './present.js';
import type { Queries } from './queries.js';
import { flush } from './submit.js';
import type { Compilation, Validator } from './validator.js';
import type { VertexFetch } from './vertex-input.js';

type Draw = DrawCommand<GpuHandles>;

/** Targets are stored bottom row first, so OpenGL's rectangles apply as they are. */
function setDynamicState(pass: GPURenderPassEncoder, draw: Draw, last: Draw | undefined): void {
  const { state, viewport, scissor } = draw;
  const { minDepth, maxDepth, stencil, blend } = state;
  if (viewport !== last?.viewport || minDepth !== last.state.minDepth || maxDepth !== last.state.maxDepth) {
    pass.setViewport(viewport[0], viewport[1], viewport[2], viewport[3], minDepth, maxDepth);
  }
  if (scissor !== last?.scissor) pass.setScissorRect(scissor[0], scissor[1], scissor[2], scissor[3]);
  if (state.key === last?.state.key) return;
  if (stencil) pass.setStencilReference(stencil.reference);
  if (blend) pass.setBlendConstant(blend.constant as number[]);
}

function setVertices(pass: GPURenderPassEncoder, { streams, adapter }: VertexFetch): void {
  for (let slot = 0; slot < streams.length; slot++) {
    pass.setVertexBuffer(slot, streams[slot].buffer.buffer, streams[slot].offset);
  }
  if (adapter) pass.setBindGroup(2, adapter.group);
}

function sameBlocks(draw: Draw, last: Draw | undefined): boolean {
  if (draw.program !== last?.program) return false;
  for (let i = 0; i < draw.program.blocks.count; i++) {
    if (draw.buffers[i] !== last.buffers[i] || draw.offsets[i] !== last.offsets[i]) return false;
  }
  return true;
}

function sharePipeline(draw: Draw, last: Draw | undefined): boolean {
  return (
    draw.program === last?.program &&
    draw.state === last.state &&
    draw.primitive === last.primitive &&
    draw.indexSize === last.indexSize
  );
}

/** Each part loads and stores the whole target, so thousands would hold up a first frame for seconds. */
const maxParts = 512;

export class PassRunner {
  // By draw of the present batch.
  readonly #fetches: VertexFetch[] = [];
  readonly #textures: TextureGroup[] = [];
  readonly #pipelines: Compilation<GPURenderPipeline>[] = [];
  #nextQuery = 0;

  constructor(
    private readonly device: GPUDevice,
    private readonly validator: Validator,
    private readonly queries: Queries,
    private readonly presenter: Presenter,
  ) {}

  prepare(batch: Batch<GpuHandles>): Promise<unknown> {
    this.#plan(batch, true);
    const compiling = this.#pipelines.slice(0, batch.count).map(({ answered }) => answered);
    return Promise.race([this.device.lost, Promise.all([...compiling, batch.present && this.presenter.prepare()])]);
  }

  /** Draws whose pipeline may yet turn out invalid go in submissions of their own, between the clear and the resolve. */
  run(batch: Batch<GpuHandles>): void {
    const { count } = batch;
    const pipelines = this.#pipelines;
    const inDoubt = this.#plan(batch, false);
    let suspect: Compilation<unknown> | undefined;
    let start = 0;
    let parts = (this.#nextQuery = 0);
    for (let end = 0; inDoubt && end <= count; end++) {
      const next = end < count && pipelines[end].valid === undefined ? pipelines[end] : undefined;
      if (next === suspect || (suspect && parts > maxParts && end < count)) continue;
      const submit = (): void => this.#submit(batch, start, end, parts++ === 0, false);
      if (suspect) this.validator.isolate(pipelines.slice(start, end), submit);
      else submit();
      start = end;
      suspect = next;
    }
    this.#submit(batch, start, count, parts === 0, true);
    this.queries.end(batch);
  }

  /** Finds what each draw binds. Returns whether the browser has yet to answer for any pipeline. */
  #plan({ target, draws, count }: Batch<GpuHandles>, ahead: boolean): boolean {
    let inDoubt = false;
    for (let i = 0, last: Draw | undefined; i < count; last = draws[i++]) {
      const draw = draws[i];
      const { program } = draw;
      const fetch = (this.#fetches[i] = draw.input.fetch(draw.quads, program.isFull));
      const { layout } = (this.#textures[i] = program.textures.get(draw));
      const same =
        sharePipeline(draw, last) && fetch === this.#fetches[i - 1] && layout === this.#textures[i - 1].layout;
      this.#pipelines[i] = same ? this.#pipelines[i - 1] : program.pipeline(draw, target, fetch, layout, ahead);
      inDoubt ||= this.#pipelines[i].valid === undefined;
    }
    return inDoubt;
  }

  #submit(batch: Batch<GpuHandles>, start: number, end: number, isFirst: boolean, isLast: boolean): void {
    const { target, draws } = batch;
    const encoder = this.device.createCommandEncoder();
    const pass = target.begin(encoder, batch, isFirst, isLast, this.queries.begin(batch, isFirst, isLast));
    let last: Draw | undefined;
    let lastPipeline: GPURenderPipeline | undefined;
    let lastFetch: VertexFetch | undefined;
    let lastTextures: GPUBindGroup | undefined;
    for (let i = start; i < end; i++) {
      const draw = draws[i];
      const { native, valid } = this.#pipelines[i];
      if (draw.onVisibility) pass.beginOcclusionQuery(this.#nextQuery++);
      if (valid !== false) {
        const { program, indices } = draw;
        const { group } = this.#textures[i];
        if (native !== lastPipeline) pass.setPipeline((lastPipeline = native!));
        if (this.#fetches[i] !== lastFetch) setVertices(pass, (lastFetch = this.#fetches[i]));
        if (group !== lastTextures) pass.setBindGroup(1, (lastTextures = group));
        if (!sameBlocks(draw, last)) {
          const { blocks } = program;
          pass.setBindGroup(0, blocks.get(draw), blocks.offsets, 0, blocks.offsets.length);
        }
        setDynamicState(pass, draw, last);
        if (indices && indices !== last?.indices)
          pass.setIndexBuffer(indices.buffer, draw.indexSize === 2 ? 'uint16' : 'uint32');
        if (indices) pass.drawIndexed(draw.count, draw.instances, draw.first, draw.baseVertex, draw.firstInstance);
        else pass.draw(draw.count, draw.instances, draw.first, draw.firstInstance);
        const { more, moreLength, baseVertex } = (last = draw);
        for (let at = 0; at < moreLength; at += 4) {
          if (indices) pass.drawIndexed(more[at + 1], more[at + 3], more[at], baseVertex, more[at + 2]);
          else pass.draw(more[at + 1], more[at + 3], more[at], more[at + 2]);
        }
      }
      if (draw.onVisibility) pass.endOcclusionQuery();
    }
    pass.end();
    // In the same submission, as each one costs a call to the browser's GPU process.
    if (isLast && batch.present) this.presenter.present(encoder, target);
    flush(this.device, encoder);
  }
}
