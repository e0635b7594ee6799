import type { DrawCommand } from '../contract/backend-contract.js';
import type { Reflection } from '../program/program.js';
import type { Context } from '../resources/context.js';
import type { IndexBuffer } from '../resources/index-buffer.js';
import { type IndexPlan, IndexPlans, type IndexRequest, drawsNatively } from '../resources/index-plans.js';
import type { Texture } from '../resources/texture.js';
import type { VertexInput } from '../resources/vertex-array.js';
import { listLength, listOf, primitives, verticesPerShape } from '../state/primitives.js';
import { checkChoice, checkInteger } from '../support/checks.js';
import { fail } from '../support/errors.js';
import type { DrawOptions } from './pass.js';

export type DrawRange = Pick<
  DrawCommand,
  'primitive' | 'quads' | 'indices' | 'indexSize' | 'first' | 'count' | 'baseVertex'
>;

const isWhole = (value: number): boolean => (value & 0x3fffffff) === value;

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

function useIndices(range: DrawRange, request: IndexRequest, indices: IndexBuffer, plan: IndexPlan): void {
  if (plan.rewritten) return useRewritten(range, plan.rewritten);
  range.indices = indices.handle;
  range.indexSize = indices.data.BYTES_PER_ELEMENT;
  range.primitive = request.primitive;
  range.first = request.first;
  range.count = request.count;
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

/** The shapes that a vertex stage fetches for itself. */
export interface FetchedList {
  /** Absent where the vertices are taken in order. */
  readonly indices: Texture | undefined;
  readonly baseVertex: number;
  readonly verticesPerShape: number;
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
    fetched: false,
  };

  constructor(private readonly context: Context) {
    this.generated = new IndexPlans(context);
  }

  /** @param available How many vertices the program's inputs have. */
  resolve(range: DrawRange, options: DrawOptions, available: number): FetchedList | undefined {
    const { pipeline, indices } = options;
    const { subject, program } = pipeline;
    const { geometry } = program.reflection;
    const request = this.#request;
    this.#readRange(options, available);
    const { primitive, first, count } = request;
    if (geometry?.input ? listOf(primitive) !== geometry.input : primitive.endsWith('adjacency')) {
      const cause = geometry?.input ? `its geometry stage takes ${geometry.input}` : 'it has no geometry stage';
      fail('draw/primitive', subject, `it cannot draw ${primitive}, as ${cause}. Set the draw's primitive.`);
    }
    const baseVertex = indices ? checkInteger(subject, 'baseVertex', options.baseVertex ?? 0, -0x7fffffff) : first;
    this.#adapt(program.reflection, geometry !== undefined);
    request.bias = Math.min(0, baseVertex);
    const plan = indices?.plans.get(request, indices.data);
    if (count > 0)
      checkVertices(subject, (plan?.min ?? 0) + baseVertex, (plan?.max ?? count - 1) + baseVertex, available);

    if (!geometry) {
      range.quads = request.quads;
      range.baseVertex = Math.max(0, baseVertex) * this.#scale();
      if (indices && plan) useIndices(range, request, indices, plan);
      else this.#useArrays(range);
      return undefined;
    }
    // The shapes become a draw without indices, of as many vertices as the geometry stage may emit.
    const size = verticesPerShape(primitive);
    const list = (plan ?? (listOf(primitive) === primitive ? undefined : this.#generate()))?.list;
    const shapes = (plan?.list?.count ?? listLength(primitive, count)) / size;
    request.primitive = geometry.output ?? listOf(primitive);
    request.first = 0;
    request.count = checkInteger(subject, 'the vertices to emit', shapes * (geometry.vertices ?? size), 0, 2 ** 28);
    this.#adapt(program.reflection, false);
    this.#useArrays(range);
    return { indices: list?.texture, baseVertex, verticesPerShape: size };
  }

  /**
   * Adds ranges to the draw that was resolved last, while they are sound and need neither other indices nor another
   * header. Returns where it stopped.
   */
  addAlike(
    draw: DrawCommand,
    { pipeline, indices }: DrawOptions,
    input: VertexInput,
    ranges: ArrayLike<number>,
    at: number,
    end: number,
  ): number {
    const { geometry, readsInstanceId } = pipeline.program.reflection;
    if (geometry || readsInstanceId !== false || draw.quads || draw.indices !== indices?.handle || input.maxDivisor > 1)
      return at;
    const request = this.#request;
    const { more } = draw;
    const available = input.vertices - draw.baseVertex;
    let length = 0;
    for (; at < end; at += 4) {
      const first = ranges[at];
      const count = ranges[at + 1];
      const firstInstance = ranges[at + 2];
      const instances = ranges[at + 3];
      if (!(isWhole(first) && isWhole(firstInstance) && isWhole(count - 1) && isWhole(instances - 1))) break;
      if (firstInstance + instances > input.instances || first + count > (indices?.count ?? available)) break;
      request.first = first;
      request.count = count;
      const plan = indices?.plans.get(request, indices.data);
      if (plan && (plan.rewritten || plan.max >= available)) break;
      more[length++] = first;
      more[length++] = count;
      more[length++] = firstInstance;
      more[length++] = instances;
    }
    draw.moreLength = length;
    return at;
  }

  #readRange(options: DrawOptions, available: number): void {
    const { indices, vertices, restart } = options;
    const { subject } = options.pipeline;
    const request = this.#request;
    const total = indices?.count ?? (available < Infinity ? available : (vertices?.count ?? Infinity));
    if (options.count === undefined && total === Infinity) {
      fail('draw/count', subject, 'the draw has no vertices or indices to count. Give it a count.');
    }
    if (!indices && (options.baseVertex || restart !== undefined)) {
      fail('draw/no-indices', subject, 'baseVertex and restart apply to indices, but the draw has none. Use first.');
    }
    request.primitive = checkChoice(subject, 'primitive', options.primitive ?? 'triangles', primitives);
    request.first = checkInteger(subject, 'first', options.first ?? 0, 0);
    request.count = checkInteger(subject, 'count', options.count ?? total - request.first, 0);
    request.restart = restart === undefined ? undefined : checkInteger(subject, 'restart', restart, 0, 0xffffffff);
    const end = request.first + request.count;
    if (indices && end > indices.count) {
      fail('draw/range', subject, `the draw reads indices up to ${end}, but ${indices.subject} has ${indices.count}.`);
    }
  }

  /** Notes what the program needs of the primitive on this backend. */
  #adapt({ sizedPoints, flatVaryings }: Reflection, fetched: boolean): void {
    const { traits } = this.context.backend;
    const request = this.#request;
    const points = request.primitive === 'points';
    request.fetched = fetched;
    request.quads = points && sizedPoints && traits.verticesPerPoint > 1;
    request.provokingFirst = !points && flatVaryings && !traits.lastVertexProvokes;
  }

  /** How many vertices the backend draws for each of the user's. */
  #scale(): number {
    return this.#request.quads ? this.context.backend.traits.verticesPerPoint : 1;
  }

  #generate(): IndexPlan {
    const request = this.#request;
    // Only these two depend on where they end, so other draws share a longer list.
    const exact = request.primitive === 'line-loop' || request.primitive === 'triangle-strip-adjacency';
    if (!exact) request.count = 2 ** (32 - Math.clz32(request.count));
    request.first = request.bias = 0;
    request.restart = undefined;
    return this.generated.get(request, undefined);
  }

  #useArrays(range: DrawRange): void {
    const { primitive, first, count, quads } = this.#request;
    const scale = this.#scale();
    range.quads = quads;
    range.primitive = quads ? 'triangles' : primitive;
    range.first = first * scale;
    range.count = count * scale;
    range.indices = undefined;
    range.indexSize = range.baseVertex = 0;
    if (quads || drawsNatively(this.context.backend, this.#request)) return;
    const { rewritten } = this.#generate();
    if (rewritten) useRewritten(range, rewritten);
    range.count = listLength(primitive, count);
    range.baseVertex = first;
  }
}
