import type { CompiledProgram } from '@biprism/device';
import type { Batch as PublicBatch } from '../graph/extension.js';
import type { Mesh } from '../graph/mesh.js';
import type { Geometry, GeometryBinding } from '../resources/geometry.js';
import { grown } from '../resources/grown.js';
import type { Material } from '../resources/material.js';
import type { Gpu } from '../resources/resource.js';
import type { Bindings } from './bindings.js';
import { transformSlots } from './instance-code.js';
import { isSolid, type Variant } from './variant.js';

/** A mesh, at one level of detail, in a batch. */
export interface Member {
  readonly mesh: Mesh;
  readonly material: Material;
  readonly batch: Batch;
  index: number;
}

/** A geometry as some programs read it on a device, and the state of it and of `sharedBuffers` that this holds for. */
export interface BoundGeometry {
  gpu: Gpu;
  binding: GeometryBinding;
  readonly clockwise: boolean;
  readonly contents: number;
  readonly sharing: boolean;
}

const word = /* @__PURE__ */ new Int32Array(1);
const float = /* @__PURE__ */ new Float32Array(word.buffer);
const none = /* @__PURE__ */ new Int32Array(0);
let serials = 0;

/** Meshes that one instanced draw can show. Adding and removing take the same time however many there are. */
export class Batch implements PublicBatch {
  readonly members: Member[] = [];
  readonly meshes: Mesh[] = [];
  length = 0;
  /** What the last renderer to draw it has found, which spares it a search. */
  bound: BoundGeometry | undefined;
  /** For each member: its node's id, and the words of its record after the transform. */
  ids = none;
  values = none;
  readonly serial = serials++;
  readonly variant: Variant;
  readonly program: CompiledProgram;
  readonly geometry: Geometry;
  readonly attributeSet: string | undefined;
  /** Equal for batches that read a geometry in the same way. */
  readonly inputKey: string;
  readonly drawOrder: number;
  readonly layers: number;
  readonly valueWords: number;
  readonly blended: boolean;
  readonly solid: boolean;

  /**
   * The arguments are its batch key.
   *
   * @param level Which bit of a mesh's visibility shows it here.
   * @param lod 0 for the geometry's own commands, else one of its `lods`, from 1.
   */
  constructor(
    mesh: Mesh,
    public bindings: Bindings,
    readonly mirrored: boolean,
    readonly level: number,
    readonly lod: number,
  ) {
    const { instanced, merges, state, source } = (this.variant = bindings.variant);
    this.program = source;
    this.geometry = mesh.geometry;
    this.attributeSet = mesh.attributeSet;
    this.inputKey = bindings.material.inputKey + (mesh.attributeSet ?? '');
    this.drawOrder = mesh.drawOrder;
    this.layers = mesh.layers;
    this.valueWords = merges ? 4 * (instanced!.slots - transformSlots) : 0;
    this.blended = !!state.blend;
    this.solid = isSolid(state);
  }

  /** Compares the rest of the key, for a mesh of its geometry and bindings. */
  takes(mesh: Mesh, mirrored: boolean, level: number, lod: number): boolean {
    const { attributeSet, drawOrder, layers } = this;
    const alike = attributeSet === mesh.attributeSet && drawOrder === mesh.drawOrder && layers === mesh.layers;
    return alike && this.mirrored === mirrored && this.level === level && this.lod === lod;
  }

  add(mesh: Mesh, material: Material): Member {
    const index = this.length++;
    this.meshes.push(mesh);
    if (index === this.ids.length) {
      this.ids = grown(this.ids, index + 1);
      this.values = grown(this.values, this.ids.length * this.valueWords);
    }
    this.ids[index] = mesh.id;
    return (this.members[index] = { mesh, material, batch: this, index });
  }

  remove({ index }: Member): void {
    const { values, valueWords } = this;
    const last = this.members.pop()!;
    this.meshes.pop();
    this.length--;
    if (last.index === index) return;
    this.ids[index] = this.ids[last.index];
    for (let i = 0; i < valueWords; i++) values[index * valueWords + i] = values[last.index * valueWords + i];
    this.meshes[index] = last.mesh;
    this.members[(last.index = index)] = last;
  }

  readValues({ mesh, material, index }: Member): void {
    if (this.valueWords === 0) return;
    const uniforms = this.variant.instanced!.values;
    for (let i = 0, at = index * this.valueWords; i < uniforms.length; i++) {
      const { name, scalar, columns, rows } = uniforms[i];
      const numbers = (mesh.ownUniforms?.peek(name) ?? material.uniforms.peek(name)) as Float64Array;
      for (let part = 0; part < columns * rows; part++) {
        if (scalar === 'float') float[0] = numbers[part];
        else word[0] = scalar === 'bool' ? Number(!!numbers[part]) : numbers[part];
        this.values[at++] = word[0];
      }
    }
  }
}

/** The dearest change of state comes first, so it happens least often. */
export function compareBatches(a: Batch, b: Batch): number {
  return (
    a.drawOrder - b.drawOrder ||
    Number(a.blended) - Number(b.blended) ||
    a.variant.programId - b.variant.programId ||
    a.variant.id - b.variant.id ||
    Number(a.mirrored) - Number(b.mirrored) ||
    (a.bindings.key === b.bindings.key ? 0 : a.bindings.key < b.bindings.key ? -1 : 1) ||
    a.geometry.id - b.geometry.id ||
    a.serial - b.serial
  );
}
