import { checkOptions, suggest } from '@biprism/device/backend';
import { describeNode } from '../extension.js';
import { SceneNode, type Camera, type Mesh, type NodeOptions } from '../index.js';
import { addCamera } from '../loading/model-cameras.js';
import { meshesOf } from '../loading/model-instances.js';
import { AnimatedModel } from './animated-model.js';
import type { AnimationClip } from './clip.js';
import { EntityGeometries } from './entity-geometries.js';
import { EntityNodes } from './entity-nodes.js';
import { EntityPointers } from './entity-pointers.js';
import { Layer } from './layer.js';
import { Playback } from './playback.js';
import type { RigPart } from './rig.js';
import { keyAt } from './sample.js';

/** What `play` takes. */
export interface PlayOptions {
  /** Seconds over which the clip takes over from the pose so far. Default 0. */
  readonly fade?: number;
  /** Seconds into the clip. Default: its start, or its end at a negative speed. */
  readonly time?: number;
  /** Default 1. Negative plays backwards. */
  readonly speed?: number;
  /** Default `true`. Otherwise it holds its last pose. */
  readonly loop?: boolean;
}

/**
 * One entity of an animated model, with a clip and a time of its own. It starts at rest, and moves only in `update`.
 *
 * @example
 * const fox = scene.add(new AnimatedNode(await loadAnimatedModel('fox.glb'))).play('Run');
 * renderer.start(({ delta }) => {
 *   fox.update(delta);
 *   renderer.render(scene, camera);
 * });
 */
export class AnimatedNode extends SceneNode {
  readonly model: AnimatedModel;
  /** One for each part that the model draws. Another `Mesh` that is given the geometry of one shows the same pose. */
  readonly meshes: readonly Mesh[];
  /** Those of the file, which follow the clips. */
  readonly cameras: readonly Camera[];
  readonly #playback: Playback;
  readonly #geometries: EntityGeometries;
  readonly #nodes: EntityNodes;
  readonly #pointers: EntityPointers | undefined;

  constructor(model: AnimatedModel, options?: NodeOptions) {
    super(options);
    if (!(model instanceof AnimatedModel)) this.#fail('it needs the result of await createAnimatedModel(model).');
    this.model = model;
    this.#playback = new Playback(model.rig);
    this.#geometries = new EntityGeometries(model, this.#playback);
    this.#nodes = new EntityNodes(this, model, this.#playback);
    const { nodes } = model.source;
    const meshes = new Map<Mesh, RigPart>();
    for (const part of model.rig.parts) {
      const { data, material, name, node, firstJoint } = part;
      for (const mesh of meshesOf(this.#geometries.byPart.get(part) ?? data, material, name, nodes[node].instances)) {
        // A skinned mesh ignores the transform of its node.
        (firstJoint ? this : this.#nodes.get(node)).add(mesh).visible = !firstJoint || model.shown[node];
        meshes.set(mesh, part);
      }
    }
    const cameras = new Map(
      [...model.cameras].map(([node, matrix]) => [addCamera(this.#nodes.get(node), nodes[node], matrix), nodes[node]]),
    );
    this.meshes = Object.freeze([...meshes.keys()]);
    this.cameras = Object.freeze([...cameras.keys()]);
    const lights = new Map(
      model.lights?.nodes.map((node) => [
        this.#nodes.get(node).add(model.lights!.createLight(nodes[node].light!)),
        nodes[node],
      ]),
    );
    if (model.pointers.size > 0)
      this.#pointers = new EntityPointers(model, this.#playback, this.#nodes, meshes, cameras, lights);
  }

  /** The clip that was last played, or `undefined` at rest. */
  get clip(): AnimationClip | undefined {
    return this.#playback.top.clip?.info;
  }

  /** Seconds into the clip. */
  get time(): number {
    return this.#playback.top.time;
  }

  /** The last of the clip's `keyTimes` that has been reached. */
  get key(): number {
    return keyAt(this.clip?.keyTimes ?? [], this.time);
  }

  get paused(): boolean {
    return this.#playback.paused;
  }

  /** Whether a clip that does not loop has reached its end. */
  get finished(): boolean {
    return this.#playback.top.finished;
  }

  /** Of this clip. The next `play` sets it anew. */
  get speed(): number {
    return this.#playback.top.speed;
  }

  set speed(speed: number) {
    this.#playback.top.speed = this.#finite('speed', speed);
  }

  /** Of this clip. The next `play` sets it anew. */
  get loop(): boolean {
    return this.#playback.top.loop;
  }

  set loop(loop: boolean) {
    this.#playback.top.loop = loop;
  }

  /** Starts a clip, given by name or by index, and ends a pause. */
  play(clip: string | number, options: PlayOptions = {}): this {
    checkOptions(describeNode(this), options, ['fade', 'time', 'speed', 'loop']);
    const { clips, playable } = this.model;
    const found = typeof clip === 'number' ? playable[clip] : playable.find(({ info }) => info.name === clip);
    if (!found) {
      const names = clips.map(({ name }) => name);
      const hint = typeof clip === 'string' ? suggest(clip, names) : `It has ${clips.length}, counted from 0.`;
      this.#fail(`its model has no clip ${JSON.stringify(clip)}. ${hint}`);
    }
    const { fade = 0, speed = 1, loop = true, time = speed < 0 ? found.info.duration : 0 } = options;
    const layer = new Layer(found, this.#finite('speed', speed), loop, this.#seconds('fade', fade));
    layer.seek(this.#finite('time', time));
    this.#playback.start(layer);
    return this.#changed();
  }

  /** Returns to the pose at rest, at once or over `fade` seconds. */
  stop(options: Pick<PlayOptions, 'fade'> = {}): this {
    checkOptions(describeNode(this), options, ['fade']);
    this.#playback.start(new Layer(undefined, 1, true, this.#seconds('fade', options.fade ?? 0)));
    return this.#changed();
  }

  /** Makes `update` do nothing, also to a fade. Seeking still works. */
  pause(): this {
    this.#playback.paused = true;
    return this;
  }

  resume(): this {
    this.#playback.paused = false;
    return this;
  }

  /** Goes to a time in the clip. Outside it, a clip that loops wraps round, and another holds its first or last pose. */
  seek(seconds: number): this {
    const { top } = this.#playback;
    if (!top.clip) this.#fail('it has no clip to seek in. Call play() first.');
    const before = top.time;
    top.seek(this.#finite('time', seconds));
    return top.time === before ? this : this.#changed();
  }

  /** Goes to one of the clip's `keyTimes`, counted from 0. */
  seekKey(key: number): this {
    const { clip } = this;
    if (clip && clip.keyTimes[key] === undefined) {
      this.#fail(`clip "${clip.name}" has no key ${key}. It has ${clip.keyTimes.length}, counted from 0.`);
    }
    return this.seek(clip?.keyTimes[key] ?? 0);
  }

  /** Lets some seconds pass. Call it once in each frame. */
  update(seconds: number): this {
    return this.#playback.advance(this.#seconds('update', seconds)) ? this.#changed() : this;
  }

  /**
   * One of the model's nodes, such as a joint, which follows the pose. What is added to it goes along.
   *
   * @example
   * knight.getNode('Hand.R').add(sword);
   */
  getNode(name: string): SceneNode {
    const names = this.model.source.nodes.map((node) => node.name);
    if (!names.includes(name)) this.#fail(`its model has no node "${name}". ${suggest(`${name}`, names)}`);
    const node = this.#nodes.get(names.indexOf(name));
    this.#nodes.follow();
    return node;
  }

  /**
   * Holds a morph target, given by name or by index, at a weight in every mesh that has it, whatever the clips say.
   * `undefined` gives it back to them.
   *
   * @example
   * face.setMorphWeight('Smile', 0.8);
   */
  setMorphWeight(target: string | number, weight: number | undefined): this {
    const { rig } = this.model;
    const places = rig.placesOfTarget(target);
    if (places.length === 0) {
      const names = rig.model.meshes.flatMap(({ targetNames = [] }) => targetNames);
      const hint = typeof target === 'string' ? suggest(target, new Set(names)) : 'They are counted from 0.';
      this.#fail(`its model has no morph target ${JSON.stringify(target)}. ${hint}`);
    }
    const value = weight === undefined ? NaN : this.#finite('the weight', weight);
    const overrides = this.#playback.overrides ?? new Float64Array(rig.weightCount).fill(NaN);
    if (places.every((place) => Object.is(overrides[place], value))) return this;
    for (const place of places) overrides[place] = value;
    this.#playback.overrides = overrides.every(Number.isNaN) ? undefined : overrides;
    return this.#changed();
  }

  /**
   * The present value of something that a clip changes through KHR_animation_pointer, for a shader of your own.
   * It is `undefined` while no clip sets it and the file states none.
   *
   * @example
   * const [flicker = 1] = sign.getPointerValue('/materials/0/extras/flicker') ?? [];
   */
  getPointerValue(pointer: string): number[] | undefined {
    const { pointers } = this.model;
    if (!pointers.has(pointer)) this.#fail(`no clip has the pointer "${pointer}". ${suggest(`${pointer}`, pointers)}`);
    return this.#pointers?.value(pointer);
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Animated node';
  }

  #fail(cause: string): never {
    throw new Error(`${describeNode(this)}: ${cause}`);
  }

  #changed(): this {
    this.#playback.revision.count++;
    this.#geometries.follow();
    this.#pointers?.follow();
    this.#nodes.follow();
    return this;
  }

  #finite(name: string, value: number): number {
    return Number.isFinite(value) ? value : this.#fail(`${name} must be a finite number, not ${value}.`);
  }

  #seconds(name: string, value: number): number {
    return Number.isFinite(value) && value >= 0 ? value : this.#fail(`${name} takes seconds from 0 up, not ${value}.`);
  }
}
