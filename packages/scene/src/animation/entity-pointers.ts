import type { ModelMaterial, ModelNode } from '@biprism/mesh';
import { pathOf, sampleKeys, shownNodes, valueAt, withValue } from '@biprism/mesh/internal';
import type { Camera, Mesh } from '../index.js';
import { setProjection } from '../loading/model-cameras.js';
import type { Light } from '../materials/lights.js';
import type { AnimatedModel } from './animated-model.js';
import type { EntityNodes } from './entity-nodes.js';
import type { Playback } from './playback.js';
import type { RigPart } from './rig.js';

/** What an entity's clips change through KHR_animation_pointer: visibility, ready materials, cameras and lights. */
export class EntityPointers {
  /** By mesh, the uniforms that have left their material's values. */
  readonly #own = new Map<Mesh, Set<string>>();

  constructor(
    private readonly model: AnimatedModel,
    private readonly playback: Playback,
    private readonly nodes: EntityNodes,
    private readonly meshes: ReadonlyMap<Mesh, RigPart>,
    private readonly cameras: ReadonlyMap<Camera, ModelNode>,
    private readonly lights: ReadonlyMap<Light, ModelNode>,
  ) {}

  /** The clips' value, blended as they fade, or else the file's, or `undefined` where the file leaves a default. */
  value(pointer: string): number[] | undefined {
    const atRest = valueAt(this.model.source, pathOf(pointer));
    let value = atRest;
    for (const { clip, time, share } of this.playback.layers) {
      const keys = clip?.pointers.get(pointer);
      const own = keys ? sampleKeys(keys, time) : atRest;
      value = own && value ? own.map((each, at) => each * share + (value?.[at] ?? each) * (1 - share)) : (own ?? value);
    }
    return value;
  }

  follow(): void {
    const { source, pointers } = this.model;
    const materials = new Map<number | undefined, ModelMaterial>();
    /** Cameras and lights, by what the file has. */
    const changed = new Map<unknown, NonNullable<ModelNode['camera']>>();
    let visible: boolean[] | undefined;
    for (const pointer of pointers) {
      const [list, key, ...rest] = pathOf(pointer);
      const [index, value] = [Number(key), this.value(pointer)];
      if (list === 'materials' && source.materials[index]) {
        materials.set(index, withValue(materials.get(index) ?? source.materials[index], rest, value));
      } else if ((list === 'cameras' || list === 'lights') && source[list]?.[index]) {
        const given = source[list][index];
        changed.set(given, withValue(changed.get(given) ?? given, rest, value));
      } else if (list === 'nodes' && rest[0] === 'visible' && source.nodes[index]) {
        visible ??= source.nodes.map((node) => node.visible !== false);
        const playing = this.playback.top.clip?.pointers.get(pointer);
        // There is nothing between shown and hidden to fade through.
        if (playing) visible[index] = sampleKeys(playing, this.playback.top.time)[0] !== 0;
        this.nodes.get(index).visible = visible[index];
      }
    }
    const shown = visible && shownNodes(source, this.model.rig.scene, visible);
    for (const [mesh, part] of this.meshes) {
      if (shown && part.firstJoint) mesh.visible = shown[part.node];
      const material = materials.get(part.source);
      if (material) this.#restyle(mesh, part, material);
    }
    for (const [camera, node] of this.cameras) setProjection(camera, changed.get(node.camera) ?? {});
    for (const [light, node] of this.lights)
      if (changed.has(node.light)) this.model.lights!.setLight(light, changed.get(node.light)!);
  }

  /** Entities share their materials, so the values go on the mesh. It has room for few, so only those that change do. */
  #restyle(mesh: Mesh, { uniformsFor, material, source = -1 }: RigPart, now: ModelMaterial): void {
    if (!uniformsFor || mesh.material !== material) return;
    const [atRest, values] = [this.model.source.materials[source], now].map(uniformsFor);
    const own = this.#own.get(mesh) ?? new Set<string>();
    this.#own.set(mesh, own);
    for (const [name, value] of Object.entries(values)) {
      if (own.has(name) || `${value}` !== `${atRest[name]}`) {
        mesh.uniforms.set(name, value);
        own.add(name);
      }
    }
  }
}
