import type { DrawCommand } from './backend-contract.js';
import { checkChoice, checkInteger } from './checks.js';
import type { Context } from './context.js';
import { fail } from './errors.js';
import type { IndexBuffer } from './index-buffer.js';
import { type IndexPlan, IndexPlans, type IndexRequest, drawsNatively } from './index-plans.js';
import type { DrawOptions } from './pass.js';
import { listLength, primitives, verticesPerQuad } from './primitives.js';
import type { VertexInput } from './vertex-array.js';

export type DrawRange = Pick<
  DrawCommand,
  'primitive' | 'quads' | 'indices' | 'indexSize' | 'first' | 'count' | 'baseVertex'
>;

function checkVertices(subject: string, lowest: number, highest: number, available: number): void {
  if (lowest >= 0 && highest < available) return;
  const problem = `the draw reads vertex ${lowest < 0 ? lowest : highest}, but there are ${available}`;
  fail('draw/range', subject, `${problem}. Check first, count, baseVertex and the indices.`);
}

function useRewritten(range: DrawRange, rewritten: NonNullable<IndexPlan['rewritten']>): void {
  range.indices = rewritten.buffer;
  range.indexSize = rewritten.indexSize;
  range.primitive = rewritten.primitive;
  range.first = 0;
  range.count = rewritten.count;
}

export function resolveInstances(draw: DrawCommand, options: DrawOptions, input: VertexInput): void {
  const { subject } = options.pipeline;
  draw.instances = checkInteger(subject, 'instances', options.instances ?? 1, 0);
  draw.firstInstance = checkInteger(subject, 'firstInstance', options.firstInstance ?? 0, 0);
  const end = draw.firstInstance + draw.instances;
  if (end > input.instances) {
    fail(
      'draw/range',
      subject,
      `the draw reads ${end} instances, but the vertex array has data for ${input.instances}.`,
    );
  }
  if (draw.firstInstance > 0 && input.maxDivisor > 1) {
    fail('draw/divisor', subject, "firstInstance needs divisors of 1. Move the stream's offset instead.");
  }
}

/** Checks the range of a draw, and turns it into one that the backend can draw. */
export class RangeResolver {
  /** Indices for draws that have none, but need them on this backend. */
  readonly generated: IndexPlans;
  readonly #request: IndexRequest = {
    primitive: 'triangles',
    first: 0,
    count: 0,
    restart: undefined,
    bias: 0,
    provokingFirst: false,
    quads: false,
  };

  constructor(private readonly context: Context) {
    this.generated = new IndexPlans(context);
  }

  /** @param available How many vertices the program's inputs have. */
  resolve(range: DrawRange, options: DrawOptions, available: number): void {
    const { pipeline, indices, vertices } = options;
    const { subject } = pipeline;
    const { reflection } = pipeline.program;
    const { traits } = this.context.backend;
    const request = this.#request;
    const primitive = checkChoice(subject, 'primitive', options.primitive ?? 'triangles', primitives);
    const total = indices?.count ?? (available < Infinity ? available : (vertices?.count ?? Infinity));
    if (options.count === undefined && total === Infinity) {
      fail('draw/count', subject, 'the draw has no vertices or indices to count. Give it a count.');
    }
    range.primitive = request.primitive = primitive;
    range.first = request.first = checkInteger(subject, 'first', options.first ?? 0, 0);
    range.count = request.count = checkInteger(subject, 'count', options.count ?? total - range.first, 0);
    range.quads = request.quads = primitive === 'points' && reflection.sizedPoints && !traits.sizedPoints;
    request.provokingFirst = primitive !== 'points' && reflection.flatVaryings && !traits.lastVertexProvokes;
    if (indices) this.#resolveIndexed(range, options, indices, available);
    else this.#resolveArrays(range, options, available);
  }

  #resolveIndexed(range: DrawRange, options: DrawOptions, indices: IndexBuffer, available: number): void {
    const { subject } = options.pipeline;
    const request = this.#request;
    const end = range.first + range.count;
    if (end > indices.count) {
      fail('draw/range', subject, `the draw reads indices up to ${end}, but ${indices.subject} has ${indices.count}.`);
    }
    const baseVertex = checkInteger(subject, 'baseVertex', options.baseVertex ?? 0, -0x7fffffff);
    if (options.restart !== undefined) checkInteger(subject, 'restart', options.restart, 0, 0xffffffff);
    request.restart = options.restart;
    request.bias = Math.min(0, baseVertex);
    const plan = indices.plans.get(request, indices.data);
    checkVertices(subject, plan.min + baseVertex, plan.max + baseVertex, available);
    range.baseVertex = Math.max(0, baseVertex) * (range.quads ? verticesPerQuad : 1);
    if (plan.rewritten) useRewritten(range, plan.rewritten);
    else {
      range.indices = indices.handle;
      range.indexSize = indices.data.BYTES_PER_ELEMENT;
    }
  }

  #resolveArrays(range: DrawRange, options: DrawOptions, available: number): void {
    const { subject } = options.pipeline;
    const request = this.#request;
    const { primitive, first, count } = range;
    if (options.baseVertex || options.restart !== undefined) {
      fail('draw/no-indices', subject, 'baseVertex and restart apply to indices, but the draw has none. Use first.');
    }
    if (count > 0) checkVertices(subject, first, first + count - 1, available);
    range.indices = undefined;
    range.indexSize = range.baseVertex = 0;
    if (range.quads) {
      range.primitive = 'triangles';
      range.first *= verticesPerQuad;
      range.count *= verticesPerQuad;
    } else if (count > 0 && !drawsNatively(this.context.backend, request)) {
      // Only a loop's indices depend on where it ends, so other draws share a longer list.
      request.count = primitive === 'line-loop' ? count : 2 ** (32 - Math.clz32(count));
      request.first = request.bias = 0;
      request.restart = undefined;
      const { rewritten } = this.generated.get(request, undefined);
      if (rewritten) useRewritten(range, rewritten);
      range.count = listLength(primitive, count);
      range.baseVertex = first;
    }
  }
}
