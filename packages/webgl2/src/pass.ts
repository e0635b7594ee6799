import type { Batch, DrawCommand, PipelineState } from '@biprism/device/backend';
import type { Gl, GlHandles } from './handles.js';
import { startLinks } from './prepare.js';
import { present } from './present.js';
import type { GlVariant } from './program.js';
import { type Queries, timeElapsed } from './queries.js';
import { applyState } from './render-state.js';
import type { GlTarget } from './target.js';

type Draw = DrawCommand<GlHandles>;

const modes: Readonly<Record<string, number>> = {
  points: 0,
  lines: 1,
  'line-loop': 2,
  'line-strip': 3,
  'triangle-strip': 5,
  'triangle-fan': 6,
};

function issueDraw(gl: Gl, draw: Draw, first: number, count: number, instances: number): void {
  const { indexSize } = draw;
  const mode = draw.primitive === 'triangles' ? gl.TRIANGLES : modes[draw.primitive];
  const type = indexSize === 4 ? gl.UNSIGNED_INT : indexSize === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_BYTE;
  if (draw.indices) gl.drawElementsInstanced(mode, count, type, first * indexSize, instances);
  else gl.drawArraysInstanced(mode, first, count, instances);
}

/** Between passes the scissor test is off, no vertex array is bound, and the render state is that of the last draw. */
export class PassRunner {
  #state: PipelineState | undefined;
  readonly #constants: (string | undefined)[] = [];
  /** Counts the batches. */
  #serial = 0;
  #variant: GlVariant | undefined;

  constructor(
    private readonly gl: Gl,
    private readonly queries: Queries,
    private readonly canClamp: boolean,
  ) {}

  run(batch: Batch<GlHandles>): void {
    const { gl, queries } = this;
    const { target, draws, onGpuTime } = batch;
    startLinks(batch);
    this.#serial++;
    if (onGpuTime) queries.beginTime(onGpuTime);
    this.#unmask();
    target.begin(batch.clear);
    gl.enable(gl.SCISSOR_TEST);
    let last: Draw | undefined;
    for (let i = 0; i < batch.count; i++) {
      const draw = draws[i];
      if (draw.onVisibility) queries.beginVisibility(draw.onVisibility);
      if (this.#setUp(target, draw, last)) {
        const { more, moreLength, input } = (last = draw);
        issueDraw(gl, draw, draw.first, draw.count, draw.instances);
        for (let at = 0; at < moreLength; at += 4) {
          input.bind(draw, more[at + 2], this.#serial, false);
          issueDraw(gl, draw, more[at], more[at + 1], more[at + 3]);
        }
      }
      if (draw.onVisibility) gl.endQuery(gl.ANY_SAMPLES_PASSED);
    }
    gl.disable(gl.SCISSOR_TEST);
    gl.bindVertexArray(null);
    target.end(batch);
    if (onGpuTime) gl.endQuery(timeElapsed);
    if (batch.present) present(gl, target);
  }

  /** Lets work outside a pass draw with no blending, culling, test or mask. */
  resetState(): void {
    const { gl } = this;
    this.#state = undefined;
    this.#unmask();
    for (const state of [gl.BLEND, gl.CULL_FACE, gl.DEPTH_TEST, gl.STENCIL_TEST]) gl.disable(state);
  }

  /** Write masks apply to clears too. */
  #unmask(): void {
    const { gl } = this;
    if (this.#state?.depthWrite && this.#state.colorMask === 15 && !this.#state.stencil) return;
    this.#state = undefined;
    gl.colorMask(true, true, true, true);
    gl.depthMask(true);
    gl.stencilMask(255);
  }

  /** Returns whether the browser took the draw's program. */
  #setUp(target: GlTarget, draw: Draw, last: Draw | undefined): boolean {
    const { gl } = this;
    const { program, input, state, viewport, scissor } = draw;
    const another = program !== last?.program || input !== last.input;
    if (program !== last?.program || input.decoded !== last.input.decoded) {
      const variant = program.use(input.decoded);
      if (!variant) return false;
      this.#variant = variant;
      target.selectOutputs(program.outputs);
    }
    if (another) input.setConstants(this.#variant!, this.#constants);
    input.bind(draw, draw.firstInstance, this.#serial, another);
    if (state.key !== this.#state?.key) applyState(gl, state, this.#state, this.canClamp);
    this.#state = state;
    if (viewport !== last?.viewport) gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
    if (scissor !== last?.scissor) gl.scissor(scissor[0], scissor[1], scissor[2], scissor[3]);
    program.bind(draw, program === last?.program ? last : undefined);
    return true;
  }
}
