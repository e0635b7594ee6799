import type { Clip } from './clip.js';
import { Layer } from './layer.js';
import { writePalette } from './palette.js';
import type { Rig } from './rig.js';
import { blendPoses, sampleTracks } from './sample.js';

let lastPalette = /* @__PURE__ */ new Float32Array(0);
const scratch = /* @__PURE__ */ new WeakMap<Rig, [Float64Array, Float64Array]>();

/** One entity's state. It knows nothing of the scene or of a device. */
export class Playback {
  /** The last is the clip that plays. Those before it are fading out. */
  readonly layers = [new Layer(undefined)];
  top = this.layers[0];
  paused = false;
  /** Grows when the pose changes. It is apart, so that what lies on a GPU can follow it without holding the entity. */
  readonly revision = { count: 0 };
  /** By morph weight: the value that wins over the clips', or NaN. Absent while none does. */
  overrides: Float64Array | undefined;

  constructor(readonly rig: Rig) {}

  /** Whether `advance` would change anything. */
  get moving(): boolean {
    const { top } = this;
    return !this.paused && (this.layers.length > 1 || (!!top.clip && top.speed !== 0 && !top.finished));
  }

  /** The clip that alone makes the pose, if one does. */
  get soleClip(): Clip | undefined {
    return this.layers.length === 1 && !this.overrides ? this.top.clip : undefined;
  }

  start(layer: Layer): void {
    if (layer.share === 1) this.layers.length = 0;
    else if (this.top.share === 0) this.layers.pop();
    this.layers.push((this.top = layer));
    this.paused = false;
  }

  /** Returns whether the pose changed. */
  advance(seconds: number): boolean {
    if (!this.moving || seconds === 0) return false;
    const { layers, top } = this;
    const before = top.time;
    const fading = layers.length > 1;
    for (let i = layers.length - 1; i >= 0; i--) {
      const layer = layers[i];
      layer.seek(layer.time + seconds * layer.speed);
      if (i === 0) break;
      layer.share = Math.min(1, layer.share + seconds / layer.fade);
      if (layer.share < 1) continue;
      layers.splice(0, i);
      break;
    }
    return fading || top.time !== before;
  }

  /** The pose, until the next call for this rig. With `wanted`, it is right only for the nodes that are marked. */
  sample(wanted?: Uint8Array): Float64Array {
    const { rig, layers } = this;
    let pair = scratch.get(rig);
    if (!pair) scratch.set(rig, (pair = [rig.rest.slice(), rig.rest.slice()]));
    for (let i = 0; i < layers.length; i++) {
      const { clip, share } = layers[i];
      const pose = pair[i === 0 ? 0 : 1];
      pose.set(rig.rest);
      if (clip) sampleTracks(pose, clip.tracks, layers[i], wanted);
      if (i > 0) blendPoses(rig, pair[0], pose, share);
    }
    return pair[0];
  }

  writePalette(out: Float32Array, start: number): void {
    const { rig, top, overrides } = this;
    if (top.clip && this.layers.length === 1) top.clip.writePalette(out, start, top);
    else writePalette(out, start, rig, this.sample());
    for (let i = 0; overrides && i < overrides.length; i++) {
      if (!Number.isNaN(overrides[i])) out[start + 12 * rig.jointNodes.length + i] = overrides[i];
    }
  }

  /** The palette, until the next call for any entity. */
  palette(): Float32Array {
    if (lastPalette.length < this.rig.paletteLength) lastPalette = new Float32Array(this.rig.paletteLength);
    this.writePalette(lastPalette, 0);
    return lastPalette;
  }
}
