// Visibility turns a tree into sorted batches, and says which meshes a camera sees. It is tied to a scene, and to no
// device.
import { attachedExtensions, type Extension } from '../graph/extension.js';
import { Mesh } from '../graph/mesh.js';
import type { SceneNode } from '../graph/scene-node.js';
import type { Scene } from '../graph/scene.js';
import type { TransformStore, TreeWatcher } from '../graph/transform-store.js';
import type { GeometryBounds } from '../resources/geometry.js';
import { grown } from '../resources/grown.js';
import { resourceChanges } from '../resources/resource.js';
import { chooseInputs } from '../resources/vertex-inputs.js';
import { BatchSet } from './batch-set.js';
import type { Member } from './batch.js';
import { BoundsTable } from './bounds-table.js';
import type { Instancing } from './instance-program.js';

/** A mesh that is many instances, from arrays of its own. */
export interface BulkMesh {
  readonly bulkInstancing: Instancing;
  readonly bulkBounds: GeometryBounds;
}

const automatic: Instancing = { key: '' };
let lastVersion = 0;

/**
 * The shown meshes of a tree, in batches that stay in the order of drawing. It hears of each change, and does work
 * for that alone. Arrays go by a node's id.
 */
export class DrawList implements TreeWatcher {
  readonly batches = new BatchSet();
  /** One for each of a mesh's levels. */
  readonly members: (readonly Member[] | undefined)[] = [];
  readonly bounds: BoundsTable;
  /** The extensions that nodes and geometries have brought, each with its shown nodes. */
  readonly attached = new Map<Extension, Set<SceneNode>>();
  /** Rises in the order in which meshes came, which settles ties. */
  arrivals = new Float64Array(0);
  /** While a mesh fades between levels: the coarser one, plus its share. Else 0. */
  fades = new Float32Array(0);
  /** Grows when any mesh is batched or removed. No two lists share a value. */
  version = ++lastVersion;
  readonly serial = this.version;
  readonly #trees = new Set<SceneNode>();
  readonly #meshes = new Set<Mesh>();
  #sceneStructure = -1;
  #resourceChanges = -1;
  #detail: Extension | undefined;
  #detailVersion: number | undefined;
  #instancing = true;

  /** The up-to-date list of the tree that a scene is in. */
  static of(scene: Scene, instancing = true): DrawList {
    const store = scene.updatedStore();
    const list = (store.watcher ??= new DrawList(store, scene.treeRoot)) as DrawList;
    list.#update(scene, instancing);
    return list;
  }

  constructor(
    readonly store: TransformStore,
    root: SceneNode,
  ) {
    this.bounds = new BoundsTable(store);
    this.#trees.add(root);
  }

  treeChanged(node: SceneNode): void {
    this.#trees.add(node);
  }

  meshChanged(node: SceneNode): void {
    if (this.members[node.id]) this.#meshes.add(node as Mesh);
  }

  valuesChanged(node: SceneNode): void {
    const members = this.members[node.id];
    for (let i = 0; members && i < members.length; i++) this.#readValues(members[i]);
  }

  removed(node: SceneNode): void {
    const { id } = node;
    const members = this.members[id];
    this.#trees.delete(node);
    this.attached.get(attachedExtensions.get(node)!)?.delete(node);
    if (!members) return;
    this.#meshes.delete(node as Mesh);
    for (let i = 0; i < members.length; i++) this.batches.leave(members[i]);
    this.members[id] = undefined;
    this.bounds.set(id, undefined);
    this.version = ++lastVersion;
  }

  /** Says that a mesh's record must be written again. */
  restamp(id: number): void {
    this.store.stamps[id] = this.store.epoch;
  }

  #update(scene: Scene, instancing: boolean): void {
    const { uniforms, extensions } = scene;
    const { batches } = this;
    const detail = extensions.find(givesLevels);
    if (detail !== this.#detail || detail?.levelsVersion !== this.#detailVersion || instancing !== this.#instancing) {
      this.#trees.add(scene.treeRoot);
    }
    this.#instancing = instancing;
    this.#detail = detail;
    this.#detailVersion = detail?.levelsVersion;
    const sceneChanged = uniforms !== batches.uniforms || uniforms.structure !== this.#sceneStructure;
    batches.uniforms = uniforms;
    this.#sceneStructure = uniforms.structure;
    if (sceneChanged || this.#resourceChanges !== resourceChanges.count) {
      batches.review(sceneChanged, this.#meshes, this.#readValues);
    }
    this.#resourceChanges = resourceChanges.count;
    // Each leaves its set last, so that one that fails is tried again.
    if (this.#trees.size > 0) for (const top of this.#trees) this.#walk(top);
    if (this.#meshes.size > 0) for (const mesh of this.#meshes) this.#batch(mesh);
  }

  readonly #readValues = (member: Member): void => {
    const { mesh, material, batch } = member;
    // Whatever changed in more than its numbers is about to be batched again, and may lack a name that this batch reads.
    if (this.#meshes.has(mesh) || !this.batches.isCurrent(material)) return;
    batch.readValues(member);
    this.restamp(mesh.id);
  };

  #walk(top: SceneNode): void {
    let shown = true;
    for (let above = top.parent; above; above = above.parent) shown &&= above.visible;
    for (let node: SceneNode | undefined = top; node;) {
      const visible: boolean = shown && node.visible;
      if (visible) {
        this.#nodesWith(node)?.add(node);
        if (node instanceof Mesh) this.#batch(node);
      } else for (let below = node as SceneNode | undefined; below; below = below.nextWithin(node)) this.removed(below);
      if (node !== top) this.#trees.delete(node);
      node = node.nextWithin(top, visible);
    }
    this.#trees.delete(top);
  }

  /** Notes the extension that something brings, if any, and gives the set of its nodes. */
  #nodesWith(carrier: object): Set<SceneNode> | undefined {
    const extension = attachedExtensions.get(carrier);
    if (extension && !this.attached.has(extension)) this.attached.set(extension, new Set());
    return extension && this.attached.get(extension);
  }

  #batch(mesh: Mesh): void {
    const { id, geometry } = mesh;
    const { bulkInstancing, bulkBounds = geometry.bounds } = mesh as Mesh & Partial<BulkMesh>;
    const { batches } = this;
    const levels = this.#detail?.levels!(mesh) ?? [{ material: mesh.material, lod: 0 }];
    if (!(levels.length > 0 && levels.length <= 8))
      mesh.fail(`an extension gave it ${levels.length} levels, not 1 to 8.`);
    // First all that can fail, so that the mesh then stays as it was.
    let margin = 0;
    const bindings = [];
    for (let level = 0; level < levels.length; level++) {
      const { material, fade = automatic } = levels[level];
      const merging = this.#instancing && !geometry.ownInstances ? fade : undefined;
      const { variant } = (bindings[level] = batches.bindingsFor(mesh, material, bulkInstancing ?? merging));
      margin = Math.max(
        margin,
        variant.placed && chooseInputs(mesh, material).readsPosition ? variant.margin : Infinity,
      );
    }

    const old = this.members[id];
    const mirrored = this.store.origins[4 * id + 3] < 0;
    const members = [];
    for (let level = 0; level < levels.length; level++) {
      members[level] = batches.join(mesh, bindings[level], mirrored, level, levels[level].lod, old?.[level]);
    }
    for (let level = 0; old && level < old.length; level++)
      if (old[level] !== members[level]) batches.leave(old[level]);
    while (this.members.length < id) this.members.push(undefined);
    this.members[id] = members;
    if (id >= this.fades.length) {
      this.fades = grown(this.fades, id + 1);
      this.arrivals = grown(this.arrivals, id + 1);
    }
    this.version = ++lastVersion;
    if (!old) this.arrivals[id] = this.version;
    this.fades[id] = 0;
    this.bounds.set(id, bulkBounds, margin);
    this.restamp(id);
    this.#nodesWith(geometry);
    this.#nodesWith(mesh.material);
    this.#meshes.delete(mesh);
  }
}

const givesLevels = ({ enabled, levels }: Extension): boolean => enabled !== false && !!levels;
