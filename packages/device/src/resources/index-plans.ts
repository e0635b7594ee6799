import type { Backend, BackendBuffer } from '../contract/backend-contract.js';
import { type IndexArray, type Primitive, listOf, pointsToQuads, toList } from '../state/primitives.js';
import { alignUp, bytesOf, padToWords } from '../support/bytes.js';
import type { Context } from './context.js';
import type { Texture } from './texture.js';
import { createWordTexture } from './word-texture.js';

/** A draw as the user asked for it, and what the program needs of it on this backend. */
export interface IndexRequest {
  primitive: Primitive;
  first: number;
  count: number;
  restart: number | undefined;
  /** Zero or a negative base vertex, which WebGL2 cannot reach by moving the attributes. */
  bias: number;
  provokingFirst: boolean;
  quads: boolean;
  /** The vertex stage fetches the indices itself, as a list. */
  fetched: boolean;
}

export interface IndexPlan {
  readonly request: IndexRequest;
  /** The lowest and highest index, restarts aside. */
  readonly min: number;
  readonly max: number;
  /** Present where the backend cannot draw the user's indices as they are. */
  readonly rewritten?: {
    readonly buffer: BackendBuffer;
    readonly primitive: Primitive;
    readonly indexSize: number;
    readonly count: number;
  };
  /** Present for a request that is `fetched`. */
  readonly list?: { readonly texture: Texture; readonly count: number };
}

export function drawsNatively(backend: Backend, { primitive, provokingFirst, quads }: IndexRequest): boolean {
  if (provokingFirst || quads) return false;
  return backend.traits.fansAndLoops || (primitive !== 'triangle-fan' && primitive !== 'line-loop');
}

export function uploadIndices(backend: Backend, indices: IndexArray, usage: 'static' | 'stream'): BackendBuffer {
  const buffer = backend.createBuffer(alignUp(indices.byteLength || 1, 4), usage, true);
  buffer.write(padToWords(bytesOf(indices)), 0);
  return buffer;
}

function makePlan(context: Context, request: IndexRequest, indices: IndexArray): IndexPlan {
  const { backend } = context;
  const { primitive, restart, bias, quads } = request;
  let min = Infinity;
  let max = -Infinity;
  let restarts = false;
  for (const index of indices) {
    if (index === restart) restarts = true;
    else {
      if (index < min) min = index;
      if (index > max) max = index;
    }
  }

  if (request.fetched) {
    const list = toList(primitive, indices, restart, false);
    return {
      request,
      min,
      max,
      list: { texture: createWordTexture(context, 'Index buffer', list), count: list.length },
    };
  }

  // Both APIs restart strips at the type's largest value, and at no other.
  const largest = 256 ** indices.BYTES_PER_ELEMENT - 1;
  const native =
    drawsNatively(backend, request) &&
    bias === 0 &&
    max < largest &&
    (!restarts || (restart === largest && primitive.endsWith('strip'))) &&
    (indices.BYTES_PER_ELEMENT > 1 || backend.traits.byteIndices);
  if (native) return { request, min, max };

  let list = toList(primitive, indices, restart, request.provokingFirst);
  if (bias) list = list.map((index) => index + bias);
  if (quads) list = pointsToQuads(list, backend.traits.verticesPerPoint);
  const narrowed = list.every((index) => index < 0xffff) ? new Uint16Array(list) : list;
  const rewritten = {
    buffer: uploadIndices(backend, narrowed, 'static'),
    primitive: quads ? 'triangles' : listOf(primitive),
    indexSize: narrowed.BYTES_PER_ELEMENT,
    count: narrowed.length,
  };
  return { request, min, max, rewritten };
}

function sameRequest(a: IndexRequest, b: IndexRequest): boolean {
  return (
    a.count === b.count &&
    a.primitive === b.primitive &&
    a.restart === b.restart &&
    a.bias === b.bias &&
    a.provokingFirst === b.provokingFirst &&
    a.quads === b.quads &&
    a.fetched === b.fetched
  );
}

// A range that changes every frame must not pile up plans for ever.
const maxPlans = 65536;
const maxPlansPerFirst = 64;
const minRewrittenIndices = 1 << 22;

/** Remembers how each range of some indices is drawn, so that a steady frame scans and rewrites nothing. */
export class IndexPlans {
  readonly #byFirst = new Map<number, IndexPlan[]>();
  #plans = 0;
  #rewrittenIndices = 0;

  constructor(private readonly context: Context) {}

  /** @param indices Absent for a draw without indices, which counts up from 0. */
  get(request: IndexRequest, indices: IndexArray | undefined): IndexPlan {
    const { first, count } = request;
    let plans = this.#byFirst.get(first);
    if (plans) for (let i = 0; i < plans.length; i++) if (sameRequest(plans[i].request, request)) return plans[i];

    const budget = Math.max(minRewrittenIndices, 16 * (indices?.length ?? count));
    if (this.#plans >= maxPlans || this.#rewrittenIndices > budget || plans?.length === maxPlansPerFirst) {
      this.clear();
      plans = undefined;
    }
    const range = indices?.subarray(first, first + count) ?? new Uint32Array(count).map((_, index) => index);
    const plan = makePlan(this.context, { ...request }, range);
    this.#byFirst.set(first, [...(plans ?? []), plan]);
    this.#plans++;
    this.#rewrittenIndices += (plan.rewritten ?? plan.list)?.count ?? 0;
    return plan;
  }

  clear(): void {
    for (const plans of this.#byFirst.values()) {
      for (const { rewritten, list } of plans) {
        if (rewritten) this.context.retire(rewritten.buffer);
        list?.texture.dispose();
      }
    }
    this.#byFirst.clear();
    this.#plans = this.#rewrittenIndices = 0;
  }
}
