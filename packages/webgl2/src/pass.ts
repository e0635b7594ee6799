import { type Batch, type DrawCommand, sameRectangle } from '@biprism/device/backend';
import { bindResources } from './bindings.js';
import type { Gl, GlHandles } from './handles.js';
import { type Queries, timeElapsed } from './queries.js';
import { applyState } from './render-state.js';
import type { GlTarget } from './target.js';

type Draw = DrawCommand<GlHandles>;

const modes: Readonly<Record<string, number>> = {
  points: 0,
  lines: 1,
  'line-loop': 2,
  'line-strip': 3,
  triangles: 4,
  'triangle-strip': 5,
  'triangle-fan': 6,
};

function prepareDraw(gl: Gl, target: GlTarget, draw: Draw, last: Draw | undefined, canClamp: boolean): void {
  const { program, input, state, viewport, scissor } = draw;
  if (program !== last?.program || input !== last.input) {
    const variant = program.variant(input.decoded);
    if (program !== last?.program || input.decoded !== last.input.decoded) gl.useProgram(variant.program);
    target.selectOutputs(program.outputs);
    input.bind(variant);
  }
  input.prepare(draw.indices, draw.baseVertex, draw.firstInstance);
  if (state.key !== last?.state.key) applyState(gl, state, last?.state, canClamp);
  if (!sameRectangle(viewport, last?.viewport)) gl.viewport(viewport[0], viewport[1], viewport[2], viewport[3]);
  if (!sameRectangle(scissor, last?.scissor)) gl.scissor(scissor[0], scissor[1], scissor[2], scissor[3]);
  bindResources(gl, program.reflection, draw, program === last?.program ? last : undefined);
}

function issueDraw(gl: Gl, draw: Draw): void {
  const { indexSize, first, count, instances } = draw;
  const mode = modes[draw.primitive];
  const type = indexSize === 4 ? gl.UNSIGNED_INT : indexSize === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_BYTE;
  if (draw.indices) gl.drawElementsInstanced(mode, count, type, first * indexSize, instances);
  else gl.drawArraysInstanced(mode, first, count, instances);
}

/** Between passes the scissor test is off and no vertex array is bound. Nothing else is assumed. */
export function runPass(gl: Gl, batch: Batch<GlHandles>, queries: Queries, canClamp: boolean): void {
  const { target, draws, onGpuTime } = batch;
  if (onGpuTime) queries.beginTime(onGpuTime);
  target.begin(batch.clear);
  gl.enable(gl.SCISSOR_TEST);
  try {
    for (let i = 0; i < batch.count; i++) {
      const draw = draws[i];
      prepareDraw(gl, target, draw, i > 0 ? draws[i - 1] : undefined, canClamp);
      if (draw.onVisibility) queries.beginVisibility(draw.onVisibility);
      issueDraw(gl, draw);
      if (draw.onVisibility) gl.endQuery(gl.ANY_SAMPLES_PASSED);
    }
  } finally {
    gl.disable(gl.SCISSOR_TEST);
    gl.bindVertexArray(null);
    target.end();
    if (onGpuTime) gl.endQuery(timeElapsed);
  }
}
