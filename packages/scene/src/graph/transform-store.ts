import type { Mesh } from './mesh.js';
import type { SceneNode } from './scene-node.js';

/** Where each part starts in a node's record. The world matrix is column-major. */
export const positionAt = 0;
export const rotationAt = 3;
export const scaleAt = 7;
export const worldAt = 10;
export const recordLength = 26;

export const identityRecord = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Hears of every change to a tree that bears on drawing it. */
export interface TreeWatcher {
  /** A node came, or was shown or hidden, with all below it. */
  treeChanged(node: SceneNode): void;
  meshChanged(mesh: Mesh): void;
  /** Only the numbers of its uniforms changed. */
  valuesChanged(mesh: Mesh): void;
  moved(id: number): void;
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
  readonly #queue: (SceneNode | undefined)[] = [];
  #queued = 0;

  /** Gives a node a record here, copied from `source` at `from`. */
  adopt(node: SceneNode, source: ArrayLike<number>, from: number): void {
    const at = this.#free.pop() ?? (this.#end += recordLength) - recordLength;
    if (this.#end > this.data.length) {
      const grown = new Float64Array(this.data.length * 2);
      grown.set(this.data);
      this.data = grown;
    }
    for (let i = 0; i < recordLength; i++) this.data[at + i] = source[from + i];
    node.store = this;
    node.at = at;
    node.id = at / recordLength;
    node.queueIndex = -1;
  }

  release(node: SceneNode): void {
    this.watcher?.removed(node);
    this.#free.push(node.at);
    this.#unmark(node);
  }

  /** Notes that a node's world matrix, and those below it, are out of date. */
  mark(node: SceneNode): void {
    if (node.queueIndex < 0) this.#queue[(node.queueIndex = this.#queued++)] = node;
  }

  /** Recomputes the marked subtrees, each once, and returns the number of nodes in them. */
  update(): number {
    const { data, watcher } = this;
    let count = 0;
    // In the order of marking, which is mostly that of memory.
    for (let i = 0; i < this.#queued; i++) {
      let top = this.#queue[i];
      if (!top) continue;
      for (let above = top.parent; above; above = above.parent) if (above.queueIndex >= 0) top = above;
      for (let node: SceneNode | undefined = top; node; node = node.nextWithin(top)) {
        const { parent } = node;
        compose(data, node.at, parent ? parent.at + worldAt : -1);
        if (node.queueIndex >= 0) this.#queue[node.queueIndex] = undefined;
        node.queueIndex = -1;
        watcher?.moved(node.id);
        count++;
      }
    }
    this.#queued = 0;
    return count;
  }

  #unmark(node: SceneNode): void {
    if (node.queueIndex < 0) return;
    const last = this.#queue[--this.#queued]!;
    this.#queue[(last.queueIndex = node.queueIndex)] = last;
    this.#queue[this.#queued] = undefined;
    node.queueIndex = -1;
  }
}

/** world = parent × translation × rotation × scale. gl-matrix cannot work at an offset into an array. */
function compose(data: Float64Array, at: number, parent: number): void {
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
  for (let row = 0; row < 3; row++) data[out + 12 + row] = data[at + positionAt + row];
  if (parent < 0) return;

  // Most parents, such as a scene, neither turn nor scale.
  if (isShift(data, parent)) {
    for (let row = 12; row < 15; row++) data[out + row] += data[parent + row];
    return;
  }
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

function isShift(m: Float64Array, at: number): boolean {
  const diagonal = m[at] === 1 && m[at + 5] === 1 && m[at + 10] === 1;
  return (
    diagonal &&
    m[at + 1] === 0 &&
    m[at + 2] === 0 &&
    m[at + 4] === 0 &&
    m[at + 6] === 0 &&
    m[at + 8] === 0 &&
    m[at + 9] === 0
  );
}
