import { SceneNode } from '../index.js';
import type { AnimatedModel } from './animated-model.js';
import type { Playback } from './playback.js';
import { nodeLength } from './rig.js';

const rotation = /* @__PURE__ */ new Float64Array(4);

/** Those of a model's nodes that an entity has in the scene. Joints need none, which is what makes a crowd cheap. */
export class EntityNodes {
  readonly #nodes = new Map<number, SceneNode>();
  /** The nodes that some clip moves, and a mark at the index of each. */
  readonly #moved: { readonly index: number; readonly node: SceneNode }[] = [];
  #marks: Uint8Array | undefined;

  constructor(
    private readonly root: SceneNode,
    private readonly model: AnimatedModel,
    private readonly playback: Playback,
  ) {}

  /** Makes the node at first need, with those above it. They are at rest until `follow`. */
  get(wanted: number): SceneNode {
    const { nodes } = this.model.source;
    const missing: number[] = [];
    let above: number | undefined = wanted;
    for (; above !== undefined && !this.#nodes.has(above); above = nodes[above].parent) missing.push(above);
    let node = above === undefined ? this.root : this.#nodes.get(above)!;
    for (const index of missing.reverse()) {
      const { name, translation: position, rotation, scale, visible } = nodes[index];
      this.#nodes.set(index, (node = node.add(new SceneNode({ name, position, rotation, scale, visible }))));
      if (!this.model.movedNodes.has(index)) continue;
      this.#moved.push({ index, node });
      (this.#marks ??= new Uint8Array(nodes.length))[index] = 1;
    }
    return node;
  }

  follow(): void {
    if (!this.#marks) return;
    const pose = this.playback.sample(this.#marks);
    for (let i = 0; i < this.#moved.length; i++) {
      const { index, node } = this.#moved[i];
      const at = index * nodeLength;
      for (let part = 0; part < 4; part++) rotation[part] = pose[at + 3 + part];
      // A cubic channel may pass through zero, which the joints' matrices take for no turn.
      if (!(rotation[0] || rotation[1] || rotation[2] || rotation[3])) rotation[3] = 1;
      node.setPosition(pose[at], pose[at + 1], pose[at + 2]).setRotation(rotation);
      node.setScale(pose[at + 7], pose[at + 8], pose[at + 9]);
    }
  }
}
