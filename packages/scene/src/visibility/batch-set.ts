import type { Mesh } from '../graph/mesh.js';
import type { Geometry } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import type { UniformSet } from '../resources/uniform-set.js';
import { Batch, compareBatches, type Member } from './batch.js';
import { bindingsOf, carriesAll, type Bindings } from './bindings.js';
import type { Instancing } from './instance-program.js';
import { replacedBy, variantOf } from './variant.js';

/** The members that use a material, and its versions when they were batched. */
interface MaterialUse {
  readonly members: Set<Member>;
  /** By the way of instancing, and the names that a mesh sets. */
  readonly bindings: Map<string | undefined, Bindings>;
  structure: number;
  values: number;
  replaced: string;
}

/** The batches of a geometry, by the key of their bindings, and its version when they were made. */
interface GeometryUse {
  readonly batches: Map<string, Batch[]>;
  contents: number;
}

const structureOf = ({ shape, uniforms }: Material): number => shape + uniforms.structure;

/** Batches that stay in the order of drawing, and which of them each material and geometry is in. */
export class BatchSet {
  readonly sorted: Batch[] = [];
  /** Those of the scene. */
  uniforms!: UniformSet;
  readonly #materials = new Map<Material, MaterialUse>();
  readonly #geometries = new Map<Geometry, GeometryUse>();

  /** Finds the meshes that a change to their material, their geometry or the scene's names bears on. */
  review(sceneChanged: boolean, rebatch: Set<Mesh>, revalue: (member: Member) => void): void {
    this.#geometries.forEach((use, { contents }) => {
      if (use.contents === contents) return;
      use.contents = contents;
      for (const batches of use.batches.values())
        for (const { meshes } of batches) for (const mesh of meshes) rebatch.add(mesh);
    });
    this.#materials.forEach((use, material) => {
      const structure = structureOf(material);
      const values = material.uniforms.version;
      const replaced = sceneChanged ? replacedBy(this.uniforms, material) : use.replaced;
      if (structure !== use.structure || replaced !== use.replaced) {
        use.bindings.clear();
        for (const { mesh } of use.members) rebatch.add(mesh);
      } else if (values !== use.values) use.members.forEach(revalue);
      use.structure = structure;
      use.values = values;
      use.replaced = replaced;
    });
  }

  /** False for a material that has changed in more than its numbers since the last `review`. */
  isCurrent(material: Material): boolean {
    return this.#materials.get(material)!.structure === structureOf(material);
  }

  /** A mesh like one that is here already makes no string and no object. */
  bindingsFor({ ownUniforms: own }: Mesh, material: Material, instancing: Instancing | undefined): Bindings {
    const known = this.#materials.get(material)?.bindings;
    const key = own ? instancing?.key + own.signature : instancing?.key;
    const shared = known?.get(key) ?? bindingsOf(variantOf(this.uniforms, material, own, instancing), material);
    known?.set(key, shared);
    return !own || carriesAll(shared.variant, own) ? shared : bindingsOf(shared.variant, material, own);
  }

  /** Puts a mesh in the batch of that key. It stays the `old` member if that is in the same one. */
  join(mesh: Mesh, bindings: Bindings, mirrored: boolean, level: number, lod: number, old?: Member): Member {
    const { geometry } = mesh;
    const { material } = bindings;
    let ofGeometry = this.#geometries.get(geometry);
    if (!ofGeometry) this.#geometries.set(geometry, (ofGeometry = { batches: new Map(), contents: geometry.contents }));
    let batches = ofGeometry.batches.get(bindings.key);
    if (!batches) ofGeometry.batches.set(bindings.key, (batches = []));
    let at = 0;
    while (at < batches.length && !batches[at].takes(mesh, mirrored, level, lod)) at++;
    if (at === batches.length) {
      const rank = this.#rank((batches[at] = new Batch(mesh, bindings, mirrored, level, lod)));
      // Neighbours with equal bindings share the object, so that a frame need not compare keys.
      const twin = [rank - 1, rank].map((i) => this.sorted[i]?.bindings).find((other) => other?.key === bindings.key);
      batches[at].bindings = twin ?? bindings;
      this.sorted.splice(rank, 0, batches[at]);
    }

    const batch = batches[at];
    const member = old?.batch === batch && old.material === material ? old : batch.add(mesh, material);
    batch.readValues(member);
    let use = this.#materials.get(material);
    if (!use) {
      const [structure, values] = [structureOf(material), material.uniforms.version];
      use = {
        members: new Set(),
        bindings: new Map(),
        structure,
        values,
        replaced: replacedBy(this.uniforms, material),
      };
      this.#materials.set(material, use);
    }
    use.members.add(member);
    return member;
  }

  leave(member: Member): void {
    const { batch, material } = member;
    const { members } = this.#materials.get(material)!;
    if (members.delete(member) && members.size === 0) this.#materials.delete(material);
    batch.remove(member);
    if (batch.length > 0) return;
    const { batches } = this.#geometries.get(batch.geometry)!;
    const alike = batches.get(batch.bindings.key)!;
    alike.splice(alike.indexOf(batch), 1);
    if (alike.length === 0) batches.delete(batch.bindings.key);
    if (batches.size === 0) this.#geometries.delete(batch.geometry);
    this.sorted.splice(this.#rank(batch), 1);
  }

  /** How many batches come before this one. */
  #rank(batch: Batch): number {
    let low = 0;
    for (let high = this.sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareBatches(this.sorted[middle], batch) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
