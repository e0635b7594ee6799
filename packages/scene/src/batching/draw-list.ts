import { BoundsTable } from '../culling/bounds-table.js';
import { chooseAttributes } from '../gpu/vertex-streams.js';
import { Mesh } from '../graph/mesh.js';
import type { SceneNode } from '../graph/scene-node.js';
import type { Scene } from '../graph/scene.js';
import type { TransformStore, TreeWatcher } from '../graph/transform-store.js';
import type { Level, Technique } from '../render/technique.js';
import type { Geometry } from '../resources/geometry.js';
import { Material } from '../resources/material.js';
import { resourceChanges } from '../resources/resource.js';
import type { UniformSet } from '../resources/uniform-set.js';
import { Batch, compareBatches, lookOf, type Member } from './batch.js';
import { grown } from './grown.js';
import { replacedBy, shadingOf } from './shading.js';

/** The meshes that use a material or geometry, and its versions when they were filed. */
interface Usage {
  readonly members: Set<Member>;
  structure: number;
  values: number;
  replaced: string;
}

const structureOf = (resource: Material | Geometry): number =>
  resource instanceof Material ? resource.shape + resource.uniforms.structure : resource.contents;

/** In an array, as a number this large would be allocated each time. */
const lastStamp = /* @__PURE__ */ new Float64Array(1);

/**
 * The shown meshes of a tree, in batches that stay in the order of drawing. It hears of each change, and does work
 * for that alone. It belongs to no device. Arrays go by a node's id.
 */
export class DrawList implements TreeWatcher {
  readonly batches: Batch[] = [];
  readonly members: (readonly Member[] | undefined)[] = [];
  readonly bounds: BoundsTable;
  /** Names the contents of a mesh's record: no two share one, in any list. */
  stamps = new Float64Array(0);
  /** Rises in the order in which meshes came, which settles ties. */
  arrivals = new Float64Array(0);
  /** While a mesh fades between levels: the coarser one, plus its share. Else 0. */
  fades = new Float32Array(0);
  /** How many meshes there are, and a number that grows when any is filed or removed. */
  count = 0;
  version = 0;
  readonly #byKey = new Map<string, Batch>();
  readonly #usages = new Map<Material | Geometry, Usage>();
  readonly #trees = new Set<SceneNode>();
  readonly #meshes = new Set<Mesh>();
  #uniforms!: UniformSet;
  #sceneStructure = -1;
  #sceneChanged = false;
  #resourceChanges = -1;
  #detail: Technique | undefined;
  #detailVersion: number | undefined;
  #instancing = true;

  /** The up-to-date list of the tree that a scene is in. */
  static of(scene: Scene, instancing = true): DrawList {
    const list = (scene.store.watcher ??= new DrawList(scene.store, rootOf(scene))) as DrawList;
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

  meshChanged(mesh: Mesh): void {
    this.#meshes.add(mesh);
  }

  valuesChanged(mesh: Mesh): void {
    const members = this.members[mesh.id];
    if (members && !this.#meshes.has(mesh)) for (let i = 0; i < members.length; i++) this.#readValues(members[i]);
  }

  moved(id: number, inPlace: boolean): void {
    const members = this.members[id];
    if (!members) return;
    this.stamps[id] = ++lastStamp[0];
    if (inPlace && this.bounds.centered[id]) return;
    if (this.bounds.place(id)) this.#meshes.add(members[0].mesh);
  }

  removed(node: SceneNode): void {
    this.#trees.delete(node);
    this.#meshes.delete(node as Mesh);
    const members = this.members[node.id];
    if (!members) return;
    for (const member of members) this.#leave(member);
    this.members[node.id] = undefined;
    this.count--;
    this.version++;
  }

  /** Says that a mesh's record must be written again. */
  restamp(id: number): void {
    this.stamps[id] = ++lastStamp[0];
  }

  #update(scene: Scene, instancing: boolean): void {
    const { uniforms, detail } = scene;
    this.store.update();
    if (detail !== this.#detail || detail?.version !== this.#detailVersion || instancing !== this.#instancing)
      this.#trees.add(rootOf(scene));
    this.#instancing = instancing;
    this.#detail = detail;
    this.#detailVersion = detail?.version;
    this.#sceneChanged = uniforms !== this.#uniforms || uniforms.structure !== this.#sceneStructure;
    this.#uniforms = uniforms;
    this.#sceneStructure = uniforms.structure;
    if (this.#sceneChanged || this.#resourceChanges !== resourceChanges.count) this.#usages.forEach(this.#review);
    this.#resourceChanges = resourceChanges.count;

    if (this.#trees.size > 0) for (const top of this.#trees) this.#walk(top);
    if (this.#meshes.size === 0) return;
    for (const mesh of this.#meshes) {
      if (this.members[mesh.id]) this.#file(mesh);
      this.#meshes.delete(mesh);
    }
  }

  readonly #review = (usage: Usage, resource: Material | Geometry): void => {
    const isMaterial = resource instanceof Material;
    const structure = structureOf(resource);
    const values = isMaterial ? resource.uniforms.version : 0;
    const replaced = isMaterial && this.#sceneChanged ? replacedBy(this.#uniforms, resource) : usage.replaced;
    if (structure !== usage.structure || replaced !== usage.replaced) {
      for (const { mesh } of usage.members) this.#meshes.add(mesh);
    } else if (values !== usage.values) usage.members.forEach(this.#readValues);
    usage.structure = structure;
    usage.values = values;
    usage.replaced = replaced;
  };

  readonly #readValues = (member: Member): void => {
    const { mesh, material, batch } = member;
    // Whatever changed in more than its numbers is about to be filed again, and may lack a name that this batch reads.
    if (this.#meshes.has(mesh) || this.#usages.get(material)!.structure !== structureOf(material)) return;
    batch.readValues(member);
    this.restamp(mesh.id);
  };

  #walk(top: SceneNode): void {
    let shown = true;
    for (let above = top.parent; above; above = above.parent) shown &&= above.visible;
    for (let node: SceneNode | undefined = top; node;) {
      const visible: boolean = shown && node.visible;
      if (!visible)
        for (let below = node as SceneNode | undefined; below; below = below.nextWithin(node)) this.removed(below);
      else if (node instanceof Mesh) this.#file(node);
      if (node !== top) this.#trees.delete(node);
      node = node.nextWithin(top, visible);
    }
    // Last, so that a walk that fails is made again.
    this.#trees.delete(top);
  }

  #file(mesh: Mesh): void {
    const { id, geometry, attributeSet, drawOrder, layers, ownUniforms } = mesh;
    const levels: readonly Level[] = this.#detail?.levels?.(mesh) ?? [{ material: mesh.material, lod: 0, error: 0 }];
    const shadings = levels.map(({ material, edit }) =>
      shadingOf(this.#uniforms, material, ownUniforms, edit, this.#instancing),
    );
    const placed = shadings.every((one) => one.placed && chooseAttributes(mesh, one).includes('position'));
    const margin = placed ? Math.max(...shadings.map((one) => one.margin)) : Infinity;
    const mirrored = this.bounds.set(id, geometry.bounds, margin);
    const old = this.members[id];
    this.stamps = grown(this.stamps, id + 1);
    this.fades = grown(this.fades, id + 1);
    this.arrivals = grown(this.arrivals, id + 1);
    this.fades[id] = 0;
    this.restamp(id);
    if (!old) {
      this.arrivals[id] = this.version;
      this.count++;
    }
    while (this.members.length < id) this.members.push(undefined);

    const members = levels.map(({ material, lod, error }, level) => {
      const shading = shadings[level];
      const look = lookOf(shading, material, ownUniforms);
      const key = [
        shading.id,
        look.key,
        geometry.id,
        drawOrder,
        layers,
        mirrored,
        level,
        lod,
        JSON.stringify(attributeSet),
      ].join();
      let batch = this.#byKey.get(key);
      if (!batch) {
        batch = new Batch(key, { shading, look, geometry, attributeSet, drawOrder, layers, mirrored, level, lod });
        this.#byKey.set(key, batch);
        this.batches.splice(this.#rank(batch), 0, batch);
      }
      const kept = old?.[level]?.batch === batch && old[level].material === material;
      const member = kept ? old[level] : batch.add(mesh, material);
      member.error = error;
      batch.readValues(member);
      this.#usage(material).members.add(member);
      this.#usage(geometry).members.add(member);
      return member;
    });
    for (const member of old ?? []) if (!members.includes(member)) this.#leave(member);
    this.members[id] = members;
    this.#meshes.delete(mesh);
    this.version++;
  }

  #usage(resource: Material | Geometry): Usage {
    let usage = this.#usages.get(resource);
    if (!usage) {
      const replaced = resource instanceof Material ? replacedBy(this.#uniforms, resource) : '';
      const values = resource instanceof Material ? resource.uniforms.version : 0;
      this.#usages.set(resource, (usage = { members: new Set(), structure: structureOf(resource), values, replaced }));
    }
    return usage;
  }

  #leave(member: Member): void {
    const { batch, material } = member;
    for (const resource of [material, batch.traits.geometry]) {
      const { members } = this.#usage(resource);
      if (members.delete(member) && members.size === 0) this.#usages.delete(resource);
    }
    batch.remove(member);
    if (batch.members.length > 0) return;
    this.#byKey.delete(batch.key);
    this.batches.splice(this.#rank(batch), 1);
  }

  /** How many batches come before this one. */
  #rank(batch: Batch): number {
    let low = 0;
    for (let high = this.batches.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareBatches(this.batches[middle], batch) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function rootOf(node: SceneNode): SceneNode {
  while (node.parent) node = node.parent;
  return node;
}
