import type { Device } from '@biprism/device';
import { frustum } from '@biprism/math';
import { mat4 } from 'gl-matrix';
import type { DrawList } from '../batching/draw-list.js';
import { grown } from '../batching/grown.js';
import type { SceneNode } from '../graph/scene-node.js';
import type { Scene } from '../graph/scene.js';
import { FrameValues } from './frame-values.js';
import type { Optimizations } from './passes.js';

/** What one pass sees of a scene. Techniques narrow it. */
export class View {
  readonly values = new FrameValues();
  /** From the world to clip space, a little wider than the picture. */
  readonly toClip = new Float64Array(16);
  readonly planes = frustum.create();
  /** By node id: a bit for each level of detail to draw, so 0 for a culled mesh. */
  visible = new Uint8Array(0);
  list!: DrawList;
  /** What a technique remembers its state by, together with `index`: the camera, or else the scene. */
  owner!: SceneNode;
  /** The pass's place in its frame. */
  index = 0;
  layers = -1;
  depthTest = true;
  /** A query would mislead: the pass reuses another's culling, or the bottleneck finder draws only part of it. */
  noQueries = false;

  constructor(readonly device: Device) {}

  cull(scene: Scene, { frustumCulling, spatialIndex }: Optimizations): void {
    const { toClip, values } = this;
    const { bounds } = this.list;
    const visible = (this.visible = grown(this.visible, bounds.unbounded.length));
    mat4.multiply(toClip, values.projection, values.view);
    // The GPU rounds, and lines have a width, so nothing within a pixel of the edge is culled.
    for (let at = 0; at < 16; at += 4) {
      toClip[at] *= 1 / (1 + 2 / values.resolution[0]);
      toClip[at + 1] *= 1 / (1 + 2 / values.resolution[1]);
      toClip[at + 2] *= 1 - 1e-6;
    }
    frustum.fromMat4(this.planes, toClip);
    if (frustumCulling) bounds.cull(visible, this.planes, spatialIndex);
    else visible.fill(1, 0, bounds.size);

    if (scene.parent) {
      // The list is that of the whole tree, so keep only this scene's part.
      for (let node: SceneNode | undefined = scene; node; node = node.nextWithin(scene)) visible[node.id] *= 2;
      for (let id = 0; id < bounds.size; id++) visible[id] >>= 1;
    }
    const { techniques } = scene;
    for (let i = 0; i < techniques.length; i++) if (techniques[i].enabled) techniques[i].select(this);
  }
}
