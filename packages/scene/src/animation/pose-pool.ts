import type { Device, DeviceBuffer, Texture } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { AnimatedModel } from './animated-model.js';
import { groupSize, type BindPose } from './bind-pose.js';
import { PartBuffers } from './part-buffers.js';
import type { Playback } from './playback.js';
import type { RigPart } from './rig.js';
import type { Skinner } from './skinner.js';
import { isCurrent, Slots, type SlotClaim } from './slots.js';
import { VectorList } from './vector-list.js';

const maxGroups = 65535;
/** How many dispatches the gaps between still entities may cost, before these are skinned once more to close them. */
const patience = 32;

/** A model on a device: its bind pose, once, and a slot of posed vertices for each entity that is seen. */
export class PosePool {
  readonly device: Device;
  readonly bindPose: BindPose;
  /** In bytes. A whole number of work groups makes it a multiple of 256, as a storage range must start on. */
  readonly slotSize: number;
  posed: DeviceBuffer | undefined;
  readonly #skinner: Skinner;
  readonly #paletteLength: number;
  readonly #claims = new WeakMap<Playback, SlotClaim>();
  readonly #slots = new Slots();
  readonly #parts = new Map<RigPart, PartBuffers>();
  /** What the coming pass sees, and those of them that need skinning. */
  readonly #seen: (Playback | undefined)[] = [];
  readonly #seenClaims: SlotClaim[] = [];
  readonly #stale: number[] = [];
  #seenCount = 0;
  #users = 0;
  #extraDispatches = 0;
  #vertices: Texture | undefined;
  #palettes: VectorList | undefined;

  constructor(skinner: Skinner, { bindPose, rig }: AnimatedModel) {
    this.device = skinner.device;
    this.bindPose = bindPose;
    this.slotSize = 4 * bindPose.posedLength * bindPose.room;
    this.#skinner = skinner;
    this.#paletteLength = rig.paletteLength;
  }

  join(playback: Playback): SlotClaim {
    const claim = this.#claims.get(playback) ?? {
      revision: playback.revision,
      skinned: -1,
      slot: 0,
      users: 0,
      seen: false,
    };
    this.#claims.set(playback, claim);
    claim.users++;
    this.#users++;
    return claim;
  }

  /** The last to leave frees all that is on the GPU. */
  leave(claim: SlotClaim): void {
    if (--claim.users === 0) claim.skinned = -1;
    if (--this.#users > 0) return;
    this.#dropSlots();
    for (const buffers of this.#parts.values()) buffers.dispose();
    this.#parts.clear();
    this.#vertices?.dispose();
    this.#vertices = undefined;
  }

  buffersOf(part: RigPart): PartBuffers {
    let buffers = this.#parts.get(part);
    if (!buffers) this.#parts.set(part, (buffers = new PartBuffers(this, part)));
    return buffers;
  }

  /** Notes that an entity is about to be drawn. */
  see(playback: Playback, claim: SlotClaim): void {
    if (claim.seen) return;
    claim.seen = true;
    if (this.#seenCount === 0) this.#skinner.wake(this);
    this.#seenClaims[this.#seenCount] = claim;
    this.#seen[this.#seenCount++] = playback;
  }

  /** Skins those that were seen, unless their slots hold their poses already. */
  skin(): void {
    const slots = this.#slots;
    let count = 0;
    for (let i = 0; i < this.#seenCount; i++) if (!isCurrent(this.#seenClaims[i])) this.#stale[count++] = i;
    if (count === 0) return;
    let slot = slots.findRun(count);
    if (slot < 0) {
      const lacking = count - slots.countFree();
      this.#extraDispatches += slots.countRuns(count) - 1;
      if (lacking > 0 || this.#extraDispatches > patience) count = this.#repack(lacking);
      slot = 0;
    }

    const palettes = this.#palettes!;
    for (let i = 0; i < count; i++) this.#seen[this.#stale[i]]!.writePalette(palettes.numbers, i * this.#paletteLength);
    palettes.upload(count * this.#paletteLength);
    const longest = Math.max(1, Math.floor((maxGroups * groupSize) / this.bindPose.room));
    for (let done = 0; done < count;) {
      while (!slots.isFree(slot)) slot++;
      let length = 1;
      while (done + length < count && length < longest && slots.isFree(slot + length)) length++;
      this.#dispatch(slot, done, length);
      while (length-- > 0) slots.fill(slot++, this.#seenClaims[this.#stale[done++]]);
    }
  }

  forgetSeen(): void {
    for (let i = 0; i < this.#seenCount; i++) {
      this.#seenClaims[i].seen = false;
      this.#seen[i] = undefined;
    }
    this.#seenCount = 0;
  }

  /** Frees every slot, and adds some if they are lacking. All that were seen are then stale, the still ones first. */
  #repack(lacking: number): number {
    const { capacity } = this.#slots;
    const most = Math.floor(this.device.limits.maxBufferSize / this.slotSize);
    if (this.#seenCount > most) {
      const problem = `a pass sees ${this.#seenCount} entities, but one buffer here holds the vertices of ${most}`;
      fail('animation/limit', 'Animated model', `${problem}. Show fewer, or use a coarser model.`);
    }
    if (lacking > 0 && capacity < most) this.#grow(Math.min(most, Math.max(capacity + lacking, capacity * 1.5) | 0));
    else this.#slots.reset(capacity);
    this.#extraDispatches = 0;
    let count = 0;
    for (const moving of [false, true]) {
      for (let i = 0; i < this.#seenCount; i++) if (this.#seen[i]!.moving === moving) this.#stale[count++] = i;
    }
    return count;
  }

  #grow(capacity: number): void {
    const { device } = this;
    const { data } = this.bindPose;
    this.#dropSlots();
    if (!this.#vertices) {
      const list = new VectorList(device, 'bind pose', data.length);
      list.numbers.set(data);
      list.upload(data.length);
      this.#vertices = list.texture;
    }
    this.#palettes = new VectorList(device, 'joint matrices', capacity * this.#paletteLength);
    this.posed = device.createBuffer({ size: capacity * this.slotSize, label: 'posed vertices' });
    this.#slots.reset(capacity);
  }

  #dropSlots(): void {
    this.#slots.reset(0);
    for (const buffers of this.#parts.values()) buffers.dropSources();
    this.posed?.dispose();
    this.#palettes?.texture.dispose();
    this.posed = this.#palettes = undefined;
  }

  #dispatch(slot: number, firstPalette: number, entities: number): void {
    const { room, count, tangents } = this.bindPose;
    const kernel = this.#skinner.kernel(tangents);
    kernel.uniforms
      .set('Posed', { buffer: this.posed!, offset: slot * this.slotSize, size: entities * this.slotSize })
      .set('bindPose', this.#vertices!)
      .set('palettes', this.#palettes!.texture)
      .set('verticesPerEntity', room)
      .set('firstPalette', firstPalette)
      .set('paletteLength', this.#paletteLength / 4);
    this.device.dispatch({ kernel, groups: (entities * room) / groupSize });
    const { statistics } = this.#skinner;
    statistics.dispatches++;
    statistics.entities += entities;
    statistics.vertices += entities * count;
  }
}
