import { Mesh } from '../graph/mesh.js';
import type { SceneNode } from '../graph/scene-node.js';
import { worldAt, type TransformStore } from '../graph/transform-store.js';
import { materialUpdates } from '../resources/material.js';

export interface DrawItem {
  readonly mesh: Mesh;
  readonly blended: boolean;
  /** Its place in the tree, which settles ties. */
  readonly index: number;
  /** In view space, so the farthest is the lowest. */
  z: number;
}

function compare(a: DrawItem, b: DrawItem): number {
  const first = a.mesh;
  const second = b.mesh;
  if (first.drawOrder !== second.drawOrder) return first.drawOrder < second.drawOrder ? -1 : 1;
  if (a.blended !== b.blended) return a.blended ? 1 : -1;
  if (a.blended) return a.z < b.z ? -1 : a.z > b.z ? 1 : a.index - b.index;
  return (
    first.material.programId - second.material.programId ||
    first.material.id - second.material.id ||
    first.geometry.id - second.geometry.id ||
    a.index - b.index
  );
}

/** The visible meshes below a node, in the order of drawing. Moving them costs it nothing unless they are blended. */
export class DrawList {
  readonly items: DrawItem[] = [];
  #anyBlended = false;
  #store: TransformStore | undefined;
  #version = -1;
  #materialUpdates = -1;

  update(root: SceneNode, view: Float64Array): void {
    const { store } = root;
    store.update();
    const stale = store !== this.#store || store.version !== this.#version || materialUpdates !== this.#materialUpdates;
    if (stale) this.#collect(root);
    if (this.#anyBlended) this.#measure(store.data, view);
    if (stale || (this.#anyBlended && !this.#mendOrder())) this.items.sort(compare);
    this.#store = store;
    this.#version = store.version;
    this.#materialUpdates = materialUpdates;
  }

  #collect(root: SceneNode): void {
    const { items } = this;
    items.length = 0;
    for (let node: SceneNode | undefined = root; node; node = node.nextWithin(root, node.visible)) {
      if (!node.visible || !(node instanceof Mesh)) continue;
      items.push({ mesh: node, blended: !!node.material.settings.blend, index: items.length, z: 0 });
    }
    this.#anyBlended = items.some((item) => item.blended);
  }

  #measure(data: Float64Array, view: Float64Array): void {
    for (let i = 0; i < this.items.length; i++) {
      const item = this.items[i];
      if (!item.blended) continue;
      const { center } = item.mesh.geometry;
      let z = 0;
      for (let row = 0, at = item.mesh.at + worldAt; row < 3; row++, at++) {
        const world = data[at] * center[0] + data[at + 4] * center[1] + data[at + 8] * center[2] + data[at + 12];
        z += view[4 * row + 2] * world;
      }
      item.z = z;
    }
  }

  /** An insertion sort, which allocates nothing and suits a list that was in order a frame ago. False if it gave up. */
  #mendOrder(): boolean {
    const { items } = this;
    let budget = 8 * items.length;
    for (let i = 1; i < items.length; i++) {
      const item = items[i];
      if (!item.blended) continue;
      let at = i;
      for (; at > 0 && compare(items[at - 1], item) > 0; at--, budget--) items[at] = items[at - 1];
      items[at] = item;
      if (budget < 0) return false;
    }
    return true;
  }
}
