import { grown } from '../resources/grown.js';
import type { SceneNode } from './scene-node.js';

/** Where each part starts in a node's local record. */
export const rotationAt = 0;
export const positionAt = 4;
export const scaleAt = 7;
export const localLength = 10;

/** A plain array, which is far cheaper to make than a typed one. It starts with a fraction, so that it holds doubles. */
export const identityLocal = /* @__PURE__ */ [0.5, 0, 0, 1, 0, 0, 0, 1, 1, 1].fill(0, 0, 1);

// The flags. A node whose axes change is marked as shifted too.
export const shifted = 1;
export const turned = 3;
const hadChildren = 4;
const queued = 8;

/** Hears of every change to a tree that bears on drawing it, but for moves, which `stamps` tell of. */
export interface TreeWatcher {
  /** A node came, or was shown or hidden, with all below it. */
  treeChanged(node: SceneNode): void;
  /** It may belong in another batch now. */
  meshChanged(node: SceneNode): void;
  /** Only the numbers of its uniforms changed. */
  valuesChanged(node: SceneNode): void;
  removed(node: SceneNode): void;
}

/**
 * The transforms of one tree of nodes, in arrays of doubles that go by a node's id. Id 0 is the world, above the root.
 * A tree gets its store at first need, and a subtree takes its records along when it leaves. So there is no global
 * pool, and a tree that is dropped is collected whole.
 */
export class TransformStore {
  readonly locals = identityLocal.slice();
  /** The three columns of each world matrix that turn and scale. */
  axes = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  /** Each origin in the world, and then the most that the axes stretch anything: negative where they mirror. */
  origins = Float64Array.of(0, 0, 0, 1);
  /** The `epoch` in which each last changed. */
  stamps = new Float64Array(1);
  /** Counts the passes that have drawn the tree. */
  epoch = 1;
  /** Present once the tree has been drawn. */
  watcher: TreeWatcher | undefined;
  readonly #nodes: (SceneNode | undefined)[] = [undefined];
  readonly #free: number[] = [];
  #flags = new Uint8Array(1);
  #parents = new Int32Array(1);
  #queue = new Int32Array(1);
  #queued = 0;

  /** Gives a node an id here, and takes over its local record. */
  adopt(node: SceneNode): void {
    const { localData, at } = node;
    const id = this.#free.pop() ?? this.#nodes.length;
    if (id === this.#flags.length) {
      this.#flags = grown(this.#flags, 2 * id);
      this.#parents = grown(this.#parents, 2 * id);
      this.#queue = grown(this.#queue, 2 * id);
      this.stamps = grown(this.stamps, 2 * id);
      this.origins = grown(this.origins, 8 * id);
      this.axes = grown(this.axes, 18 * id);
    }
    this.#nodes[id] = node;
    node.id = id;
    node.at = id * localLength;
    node.localData = this.locals;
    for (let i = 0; i < localLength; i++) this.locals[node.at + i] = localData[at + i];
    this.link(node);
  }

  /** Notes the parent that a node has now. */
  link({ id, parent }: SceneNode): void {
    this.#flags[(this.#parents[id] = parent?.id ?? 0)] |= hadChildren;
  }

  release(node: SceneNode): void {
    this.watcher?.removed(node);
    this.#free.push(node.id);
    this.#nodes[node.id] = undefined;
    // The id stays in the queue, so that it never gets there twice.
    this.#flags[node.id] &= queued;
  }

  /** Notes that a node's world matrix, and those below it, are out of date. */
  mark(id: number, change: number): void {
    const flags = this.#flags[id];
    if (!(flags & queued)) this.#queue[this.#queued++] = id;
    this.#flags[id] = flags | change | queued;
  }

  /** Recomputes the marked subtrees, each once, and returns the number of nodes in them. */
  update(): number {
    const { locals, axes, origins, stamps, epoch } = this;
    const queue = this.#queue;
    const flags = this.#flags;
    const parents = this.#parents;
    let count = 0;
    // Siblings mostly come together, so what is known of their parent is kept: nothing above is marked.
    let parent = -1;
    let upright = false;
    for (let i = 0, end = this.#queued; i < end; i++) {
      let id = queue[i];
      if (!((flags[id] &= ~queued) & shifted)) continue;
      if (parents[id] !== parent) {
        for (let above = parents[id]; above; above = parents[above]) if (flags[above] & shifted) id = above;
        parent = parents[id];
        upright = isUpright(axes, parent);
      }
      const change = flags[id];
      flags[id] = change & ~turned;
      stamps[id] = epoch;
      placeOrigin(origins, id, locals, axes, parent);
      if ((change & turned) === turned) this.#turn(id, parent, upright);
      count += change & hadChildren ? this.#updateBelow(this.#nodes[id]!, change) : 1;
    }
    this.#queued = 0;
    return count;
  }

  /** Fills a column-major matrix. The store must be up to date. */
  getMatrix<Out extends { [index: number]: number }>(out: Out, id: number): Out {
    for (let i = 0; i < 3; i++) {
      for (let row = 0; row < 3; row++) out[4 * i + row] = this.axes[9 * id + 3 * i + row];
      out[4 * i + 3] = 0;
      out[12 + i] = this.origins[4 * id + i];
    }
    out[15] = 1;
    return out;
  }

  #updateBelow(top: SceneNode, change: number): number {
    const { locals, axes, origins, stamps, epoch } = this;
    const flags = this.#flags;
    let count = 1;
    for (let node = top.nextWithin(top); node; node = node.nextWithin(top), count++) {
      const { id } = node;
      const parent = this.#parents[id];
      // One turned node has the rest of the walk turned too, which is never too little.
      change |= flags[id];
      flags[id] &= ~turned;
      stamps[id] = epoch;
      placeOrigin(origins, id, locals, axes, parent);
      if ((change & turned) === turned) this.#turn(id, parent, false);
    }
    return count;
  }

  /** The axes are the parent's × rotation × scale. gl-matrix cannot work at an offset into an array. */
  #turn(id: number, parent: number, upright: boolean): void {
    const { locals, axes, origins } = this;
    const at = id * localLength;
    const x = locals[at];
    const y = locals[at + 1];
    const z = locals[at + 2];
    const w = locals[at + 3];
    const scaleX = locals[at + scaleAt];
    const scaleY = locals[at + scaleAt + 1];
    const scaleZ = locals[at + scaleAt + 2];
    const out = 9 * id;
    axes[out] = (1 - 2 * (y * y + z * z)) * scaleX;
    axes[out + 1] = 2 * (x * y + w * z) * scaleX;
    axes[out + 2] = 2 * (x * z - w * y) * scaleX;
    axes[out + 3] = 2 * (x * y - w * z) * scaleY;
    axes[out + 4] = (1 - 2 * (x * x + z * z)) * scaleY;
    axes[out + 5] = 2 * (y * z + w * x) * scaleY;
    axes[out + 6] = 2 * (x * z + w * y) * scaleZ;
    axes[out + 7] = 2 * (y * z - w * x) * scaleZ;
    axes[out + 8] = (1 - 2 * (x * x + y * y)) * scaleZ;
    for (let column = out, from = 9 * parent; !upright && column < out + 9; column += 3) {
      const a = axes[column];
      const b = axes[column + 1];
      const c = axes[column + 2];
      axes[column] = axes[from] * a + axes[from + 3] * b + axes[from + 6] * c;
      axes[column + 1] = axes[from + 1] * a + axes[from + 4] * b + axes[from + 7] * c;
      axes[column + 2] = axes[from + 2] * a + axes[from + 5] * b + axes[from + 8] * c;
    }
    const longest = Math.max(Math.abs(scaleX), Math.abs(scaleY), Math.abs(scaleZ));
    const stretch = (scaleX * scaleY * scaleZ < 0 ? -longest : longest) * origins[4 * parent + 3];
    if (stretch < 0 !== origins[4 * id + 3] < 0) this.watcher?.meshChanged(this.#nodes[id]!);
    origins[4 * id + 3] = stretch;
  }
}

function placeOrigin(origins: Float64Array, id: number, locals: number[], axes: Float64Array, parent: number): void {
  const at = id * localLength + positionAt;
  const x = locals[at];
  const y = locals[at + 1];
  const z = locals[at + 2];
  const from = 9 * parent;
  origins[4 * id] = axes[from] * x + axes[from + 3] * y + axes[from + 6] * z + origins[4 * parent];
  origins[4 * id + 1] = axes[from + 1] * x + axes[from + 4] * y + axes[from + 7] * z + origins[4 * parent + 1];
  origins[4 * id + 2] = axes[from + 2] * x + axes[from + 5] * y + axes[from + 8] * z + origins[4 * parent + 2];
}

/** Whether a node neither turns nor scales, as most parents do not. */
function isUpright(axes: Float64Array, id: number): boolean {
  for (let i = 0; i < 9; i++) if (axes[9 * id + i] !== axes[i]) return false;
  return true;
}
