import { frustum } from '@biprism/math';
import { mat4 } from 'gl-matrix';
import type { GpuResources } from '../gpu/gpu-resources.js';
import type { Extension, View } from '../graph/extension.js';
import type { Mesh } from '../graph/mesh.js';
import type { SceneNode } from '../graph/scene-node.js';
import type { ScenePass } from '../graph/scene-pass.js';
import type { GeometryBounds } from '../resources/geometry.js';
import { grown } from '../resources/grown.js';
import type { Batch } from '../visibility/batch.js';
import type { DrawList } from '../visibility/draw-list.js';
import { FrameValues } from '../visibility/frame-values.js';
import type { Optimizations } from './options.js';

/** What one pass sees of a scene. Extensions narrow it. */
export class PassView extends FrameValues implements View {
  readonly cullingMatrix = new Float64Array(16);
  /** By node id: a bit for each level of detail to draw, so 0 for a culled mesh. */
  visible = new Uint8Array(0);
  pass!: ScenePass;
  list!: DrawList;
  /** Stays the same for a pass from frame to frame, and differs from that of the frame's others. */
  index = 0;
  layers = -1;
  depthTest = true;
  canQuery = true;
  readonly #planes = frustum.create();

  constructor(readonly gpu: GpuResources) {
    super();
  }

  get batches(): readonly Batch[] {
    return this.list.batches.sorted;
  }

  get batchesVersion(): number {
    return this.list.version;
  }

  nodesWith(extension: Extension): Iterable<SceneNode> {
    const { scene } = this.pass;
    const nodes = this.list.attached.get(extension) ?? [];
    return scene.parent ? [...nodes].filter((node) => scene.holds(node)) : nodes;
  }

  boundsOf(mesh: Mesh): GeometryBounds {
    return this.list.bounds.boxes[this.#idOf(mesh)] ?? mesh.geometry.bounds;
  }

  stampOf(mesh: Mesh): number {
    return this.list.store.stamps[this.#idOf(mesh)];
  }

  intersects(mesh: Mesh, planes: Float64Array): boolean {
    return this.list.bounds.intersects(this.#idOf(mesh), planes);
  }

  isDrawn(mesh: Mesh, level?: number): boolean {
    const id = this.#idOf(mesh);
    return !!(id && this.visible[id] & (level === undefined ? 255 : 1 << level) && mesh.layers & this.layers);
  }

  hide(mesh: Mesh): void {
    this.visible[this.#idOf(mesh)] = 0;
  }

  setLevel(mesh: Mesh, level: number, other = level, share = 0): boolean {
    const { list, visible } = this;
    const id = this.#idOf(mesh);
    const members = list.members[id];
    if (!members || !visible[id]) return false;
    if (!members[level] || !members[other])
      mesh.fail(`it has ${members.length} levels, so none is ${members[level] ? other : level}.`);
    const fading = other !== level && canFade(members[level].batch) && canFade(members[other].batch);
    const coarser = Math.min(Math.max(other > level ? share : 1 - share, 1e-4), 1 - 1e-4);
    const fade = fading ? Math.fround(Math.max(level, other) + coarser) : 0;
    visible[id] = (1 << level) | (fading ? 1 << other : 0);
    if (list.fades[id] !== fade) list.restamp(id);
    list.fades[id] = fade;
    return fading;
  }

  /** Finds the meshes in view, at their finest levels. */
  cull({ frustumCulling, spatialIndex }: Optimizations): void {
    const { cullingMatrix } = this;
    const { scene } = this.pass;
    const { bounds, store } = this.list;
    const visible = (this.visible = grown(this.visible, store.stamps.length));
    mat4.multiply(cullingMatrix, this.projectionMatrix, this.viewMatrix);
    // The GPU rounds, and lines have a width, so nothing within a pixel of the edge is culled.
    for (let at = 0; at < 16; at += 4) {
      cullingMatrix[at] *= 1 / (1 + 2 / this.width);
      cullingMatrix[at + 1] *= 1 / (1 + 2 / this.height);
      cullingMatrix[at + 2] *= 1 - 1e-6;
    }
    if (frustumCulling) bounds.cull(visible, frustum.fromMat4(this.#planes, cullingMatrix), spatialIndex);
    else visible.fill(1);

    if (!scene.parent) return;
    // The list is that of the whole tree, so keep only this scene's part.
    for (let node: SceneNode | undefined = scene; node; node = node.nextWithin(scene)) visible[node.id] *= 2;
    for (let id = 0; id < visible.length; id++) visible[id] >>= 1;
  }

  /** Shows one mesh of each batch, which needs every pipeline that any view of the scene could. */
  sample(): void {
    const visible = (this.visible = grown(this.visible, this.list.store.stamps.length).fill(0));
    for (const { ids, level } of this.batches) visible[ids[0]] |= 1 << level;
  }

  /** 0, which is no mesh's, for one that is not shown in this tree. */
  #idOf({ store, id }: Mesh): number {
    return store === this.list.store && this.list.members[id] ? id : 0;
  }
}

const canFade = ({ variant }: Batch): boolean => variant.merges && !!variant.instancing!.edit;
