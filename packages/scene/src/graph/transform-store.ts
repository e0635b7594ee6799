import type { Mesh } from './mesh.js';
import type { SceneNode } from './scene-node.js';

/** Where each part starts in a node's record. The world matrix is column-major. */
const flagsAt = 0;
/** Where the parent's record starts, or −1. */
const parentAt = 1;
export const rotationAt = 2;
export const positionAt = 6;
export const scaleAt = 9;
export const worldAt = 12;
export const recordLength = 28;

export const identityRecord = [0, -1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

// The flags. A node is marked as turned whenever it is marked as moved.
export const turned = 1;
const moved = 3;
const hadChildren = 4;
const queued = 8;

/** Hears of every change to a tree that bears on drawing it. */
export interface TreeWatcher {
  /** A node came, or was shown or hidden, with all below it. */
  treeChanged(node: SceneNode): void;
  meshChanged(mesh: Mesh): void;
  /** Only the numbers of its uniforms changed. */
  valuesChanged(mesh: Mesh): void;
  /** @param inPlace It kept its origin and its size in the world, and only turned. */
  moved(id: number, inPlace: boolean): void;
  removed(node: SceneNode): void;
}

/**
 * The transforms of one tree of nodes, in one array of doubles. A subtree takes its records along when it changes
 * tree, so there is no global pool, and a tree that is dropped is collected whole.
 */
export class TransformStore {
  data = new Float64Array(recordLength);
  /** Present once the tree has been drawn. */
  watcher: TreeWatcher | undefined;
  #end = 0;
  readonly #free: number[] = [];
  /** By id, those that have had children. Updating the others reads nothing but `data`. */
  readonly #parents: (SceneNode | undefined)[] = [];
  readonly #queue: number[] = [];
  #queued = 0;

  /** Gives a node a record here, copied from `source` at `from`. */
  adopt(node: SceneNode, source: ArrayLike<number>, from: number): void {
    const at = this.#free.pop() ?? (this.#end += recordLength) - recordLength;
    if (this.#end > this.data.length) {
      const grown = new Float64Array(this.data.length * 2);
      grown.set(this.data);
      this.data = grown;
    }
    for (let i = parentAt; i < recordLength; i++) this.data[at + i] = source[from + i];
    node.store = this;
    node.at = at;
    node.id = at / recordLength;
  }

  /** Notes the parent that a node has now. */
  link({ at, parent }: SceneNode): void {
    this.data[at + parentAt] = parent?.at ?? -1;
    if (!parent) return;
    this.data[parent.at + flagsAt] |= hadChildren;
    this.#parents[parent.id] = parent;
  }

  release(node: SceneNode): void {
    this.watcher?.removed(node);
    this.#free.push(node.at);
    if (this.data[node.at + flagsAt] & hadChildren) this.#parents[node.id] = undefined;
    // The record stays in the queue, so that it never gets there twice.
    this.data[node.at + flagsAt] &= queued;
  }

  /** Notes that a node's world matrix, and those below it, are out of date. */
  mark({ at }: SceneNode, change = moved): void {
    const flags = this.data[at + flagsAt];
    if (!(flags & queued)) this.#queue[this.#queued++] = at;
    this.data[at + flagsAt] = flags | change | queued;
  }

  /** Recomputes the marked subtrees, each once, and returns the number of nodes in them. */
  update(): number {
    const { data, watcher } = this;
    const queue = this.#queue;
    let count = 0;
    // Siblings mostly come together, so what is known of their parent is kept: nothing above is marked.
    let parent = -2;
    let upright = false;
    // In the order of marking, which is mostly that of memory.
    for (let i = 0, end = this.#queued; i < end; i++) {
      let at = queue[i];
      let flags = data[at + flagsAt] & ~queued;
      data[at + flagsAt] = flags;
      if (!(flags & turned)) continue;
      if (data[at + parentAt] !== parent) {
        at = highestMarked(data, at);
        flags = data[at + flagsAt] | 0;
        parent = data[at + parentAt] | 0;
        upright = isUpright(data, parent);
      }
      const id = (at / recordLength) | 0;
      const inPlace = upright && (flags & moved) === turned;
      data[at + flagsAt] = flags & ~moved;
      composeAxes(data, at);
      if (!inPlace) applyParent(data, at, upright);
      watcher?.moved(id, inPlace);
      count += flags & hadChildren ? this.#updateBelow(this.#parents[id]!) : 1;
    }
    this.#queued = 0;
    return count;
  }

  #updateBelow(top: SceneNode): number {
    const { data } = this;
    const upright = isUpright(data, top.at);
    let count = 1;
    for (let node = top.nextWithin(top); node; node = node.nextWithin(top), count++) {
      data[node.at + flagsAt] &= ~moved;
      composeAxes(data, node.at);
      applyParent(data, node.at, upright && node.parent === top);
      this.watcher?.moved(node.id, false);
    }
    return count;
  }
}

function highestMarked(data: Float64Array, at: number): number {
  for (let above = data[at + parentAt] | 0; above >= 0; above = data[above + parentAt] | 0) {
    if (data[above + flagsAt] & turned) at = above;
  }
  return at;
}

/** Starts the world matrix as rotation × scale. gl-matrix cannot work at an offset into an array. */
function composeAxes(data: Float64Array, at: number): void {
  const x = data[at + rotationAt];
  const y = data[at + rotationAt + 1];
  const z = data[at + rotationAt + 2];
  const w = data[at + rotationAt + 3];
  const scaleX = data[at + scaleAt];
  const scaleY = data[at + scaleAt + 1];
  const scaleZ = data[at + scaleAt + 2];
  const out = at + worldAt;
  data[out] = (1 - 2 * (y * y + z * z)) * scaleX;
  data[out + 1] = 2 * (x * y + w * z) * scaleX;
  data[out + 2] = 2 * (x * z - w * y) * scaleX;
  data[out + 4] = 2 * (x * y - w * z) * scaleY;
  data[out + 5] = (1 - 2 * (x * x + z * z)) * scaleY;
  data[out + 6] = 2 * (y * z + w * x) * scaleY;
  data[out + 8] = 2 * (x * z + w * y) * scaleZ;
  data[out + 9] = 2 * (y * z - w * x) * scaleZ;
  data[out + 10] = (1 - 2 * (x * x + y * y)) * scaleZ;
}

/** Finishes it as parent × translation × rotation × scale. */
function applyParent(data: Float64Array, at: number, upright: boolean): void {
  const out = at + worldAt;
  const parent = (data[at + parentAt] | 0) + worldAt;
  for (let row = 0; row < 3; row++) {
    data[out + 12 + row] = data[at + positionAt + row] + (upright && parent >= worldAt ? data[parent + 12 + row] : 0);
  }
  if (upright) return;
  for (let column = out; column < out + 16; column += 4) {
    const a = data[column];
    const b = data[column + 1];
    const c = data[column + 2];
    const d = data[column + 3];
    for (let row = 0; row < 3; row++) {
      const from = parent + row;
      data[column + row] = data[from] * a + data[from + 4] * b + data[from + 8] * c + data[from + 12] * d;
    }
  }
}

/** Whether a parent neither turns nor scales, as most do not. */
function isUpright(data: Float64Array, parent: number): boolean {
  for (let i = 0; parent >= 0 && i < 11; i++) if (data[parent + worldAt + i] !== (i % 5 ? 0 : 1)) return false;
  return true;
}
