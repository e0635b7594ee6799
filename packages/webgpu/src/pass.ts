import { type Batch, type DrawCommand, sameRectangle } from '@biprism/device/backend';
import type { GpuHandles } from './handles.js';
import type { Presenter } from './present.js';
import type { Queries } from './queries.js';
import { flush } from './submit.js';
import type { VertexFetch } from './vertex-input.js';

type Draw = DrawCommand<GpuHandles>;

/** Targets are stored bottom row first, so OpenGL's rectangles apply as they are. */
function setDynamicState(pass: GPURenderPassEncoder, draw: Draw, last: Draw | undefined): void {
  const { state, viewport, scissor } = draw;
  const { minDepth, maxDepth, stencil, blend } = state;
  if (
    !sameRectangle(viewport, last?.viewport) ||
    minDepth !== last?.state.minDepth ||
    maxDepth !== last.state.maxDepth
  ) {
    pass.setViewport(viewport[0], viewport[1], viewport[2], viewport[3], minDepth, maxDepth);
  }
  if (!sameRectangle(scissor, last?.scissor)) pass.setScissorRect(scissor[0], scissor[1], scissor[2], scissor[3]);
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

export function runPass(device: GPUDevice, batch: Batch<GpuHandles>, queries: Queries, presenter: Presenter): void {
  const { target, draws, count } = batch;
  const encoder = device.createCommandEncoder();
  const pass = target.begin(encoder, batch.clear, queries.begin(batch));
  let query = 0;
  let last: Draw | undefined;
  let lastPipeline: GPURenderPipeline | undefined;
  let lastFetch: VertexFetch | undefined;
  let lastTextures: GPUBindGroup | undefined;
  for (let i = 0; i < count; last = draws[i++]) {
    const draw = draws[i];
    const { program, indices } = draw;
    const fetch = draw.input.fetch(draw.quads);
    const textures = program.textures.get(draw);
    const pipeline = program.pipeline(draw, target, fetch, textures.layout);
    if (pipeline !== lastPipeline) pass.setPipeline((lastPipeline = pipeline));
    if (fetch !== lastFetch) setVertices(pass, (lastFetch = fetch));
    if (textures.group !== lastTextures) pass.setBindGroup(1, (lastTextures = textures.group));
    if (!sameBlocks(draw, last)) {
      const { blocks } = program;
      pass.setBindGroup(0, blocks.get(draw), blocks.offsets, 0, blocks.offsets.length);
    }
    setDynamicState(pass, draw, last);
    if (indices && indices !== last?.indices)
      pass.setIndexBuffer(indices.buffer, draw.indexSize === 2 ? 'uint16' : 'uint32');
    if (draw.onVisibility) pass.beginOcclusionQuery(query++);
    if (indices) pass.drawIndexed(draw.count, draw.instances, draw.first, draw.baseVertex, draw.firstInstance);
    else pass.draw(draw.count, draw.instances, draw.first, draw.firstInstance);
    if (draw.onVisibility) pass.endOcclusionQuery();
  }
  pass.end();
  // In the same submission, as each one costs a call to the browser's GPU process.
  if (batch.present) presenter.present(encoder, target);
  flush(device, encoder);
  queries.end(batch);
}
