// What casts shadows in a scene, and whether it has changed. A map is drawn again only when its signature here does.
import { depthOnlyProgram, type CompiledProgram } from '@biprism/device';
import { slotsOf, slotText } from '@biprism/device/backend';
import { box3 } from '@biprism/math';
import type { Batch, View } from '../extension.js';
import type { InstancedMesh, Material, Mesh } from '../index.js';
import { isPosed } from '../picking/pick-shape.js';
import { includeMesh } from '../picking/world-box.js';

/** What a program's depths may depend on, beside the meshes themselves. */
interface Inputs {
  readonly names: readonly string[];
  /** It reads a buffer, whose changes nobody tells of. */
  readonly isUnknown: boolean;
}

const known = /* @__PURE__ */ new WeakMap<CompiledProgram, Inputs>();

function inputsOf(source: CompiledProgram): Inputs {
  if (known.has(source)) return known.get(source)!;
  const program = depthOnlyProgram(source);
  const { blocks, samplers, storage = [] } = program.reflection;
  const shapesInFragments = program.reflection.writesDepth || program.glsl.fragment!.includes('discard');
  const stages = shapesInFragments ? (['vertex', 'fragment'] as const) : (['vertex'] as const);
  const isRead = (name: string): boolean =>
    !slotsOf(program) || stages.some((stage) => slotText(program, 'glsl', stage, `uniform ${name}`));
  // No slot marks the reads of an array.
  const loose = blocks[0].members.filter(({ name, arrayLength }) => arrayLength || name.includes('[') || isRead(name));
  const names = [...loose, ...samplers.filter(({ stages }) => stages.length > 0)].map(({ name }) => name);
  const isUnknown =
    storage.length > 0 || blocks.slice(1).some(({ name, stages }) => stages.length > 0 && !/^Light(s|ing)$/.test(name));
  known.set(source, { names, isUnknown });
  return known.get(source)!;
}

const float = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ new Int32Array(float.buffer);

export function hashed(hash: number, value: number): number {
  float[0] = value;
  const mixed = Math.imul(Math.imul(hash ^ halves[0], 0x9e3779b1) ^ halves[1], 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

const writesDepth = ({ settings: { blend, depthTest, depthWrite } }: Material): boolean =>
  depthWrite ?? (!blend && depthTest !== false);

/** The sky writes depth too, but only that of the far plane. */
export const casts = ({ meshes: [{ material }], program }: Batch): boolean =>
  writesDepth(material) && program.name !== 'sky';

let frames = 0;

/** For what the meshes of a batch share: the scene's values, the clock, textures and a pose. */
function sharedState({ program, geometry, meshes: [mesh] }: Batch, { pass, time }: View): number {
  const { names, isUnknown } = inputsOf(program);
  const { material } = mesh;
  let hash = hashed(isUnknown || geometry.gpuOnly ? frames : 0, isPosed(geometry) ? geometry.revision : 0);
  for (const name of names) {
    const value = material.uniforms.get(name) ?? pass.scene.uniforms.get(name);
    if (Array.isArray(value)) hash = value.reduce(hashed, hash);
    else if (value) hash = hashed(hash, value.contents);
    else if (/time/i.test(material.settings.autoUniforms?.[name] || name)) hash = hashed(hash, time);
  }
  return hash;
}

export class Casters {
  /** Holds every shown mesh, in the world. */
  readonly box = box3.clear(box3.create());
  /** Changes when any mesh does. */
  signature = 0;
  latestStamp = 0;
  readonly #meshes: Mesh[] = [];
  readonly #states: number[] = [];

  update(view: View): void {
    const [meshes, states] = [this.#meshes, this.#states];
    let signature = view.batchesVersion;
    let count = 0;
    frames++;
    for (const batch of view.batches) {
      if (batch.level > 0) continue;
      const [isCaster, isBulk] = [casts(batch), 'matrices' in batch.meshes[0]];
      const shared = isCaster ? sharedState(batch, view) : 0;
      for (const mesh of batch.meshes) {
        const stamp = view.stampOf(mesh);
        let state = Math.imul(shared ^ stamp, 0x9e3779b1);
        if (isBulk) state = hashed(hashed(state, (mesh as InstancedMesh).revision), (mesh as InstancedMesh).count);
        state ^= state >>> 15;
        if (stamp > this.latestStamp) this.latestStamp = stamp;
        signature = (Math.imul(signature, 31) + state) | 0;
        if (!isCaster) continue;
        meshes[count] = mesh;
        states[count++] = state;
      }
    }
    meshes.length = count;
    if (signature === this.signature) return;
    this.signature = signature;
    box3.clear(this.box);
    for (const batch of view.batches)
      if (batch.level === 0) for (const mesh of batch.meshes) includeMesh(this.box, mesh);
  }

  /** Whether a caster within six planes has moved or changed since that stamp. It stops at the first. */
  changedWithin(view: View, planes: Float64Array, layers: number, since: number): boolean {
    return this.#meshes.some(
      (mesh) => view.stampOf(mesh) > since && mesh.layers & layers && view.intersects(mesh, planes),
    );
  }

  /** For the casters within six planes, in any order. */
  signatureWithin(view: View, planes: Float64Array, layers: number): number {
    let sum = 0;
    for (let index = 0; index < this.#meshes.length; index++) {
      const mesh = this.#meshes[index];
      if (mesh.layers & layers && view.intersects(mesh, planes)) sum = (sum + this.#states[index]) | 0;
    }
    return sum;
  }
}
