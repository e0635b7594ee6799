import { box3 } from '@biprism/math';
import type { ModelClip, ModelKeys } from '@biprism/mesh';
import { sampleTracks, type Track } from '@biprism/mesh/internal';
import { vec3 } from 'gl-matrix';
import { ClipBounds } from './clip-bounds.js';
import type { Hull } from './hull.js';
import { Layer } from './layer.js';
import { writePalette } from './palette.js';
import type { Rig } from './rig.js';
import { trackOf, weightTrackOf } from './sample.js';

/** One of a model's animations. */
export interface AnimationClip {
  readonly name: string;
  /** Its place among the model's `clips`. */
  readonly index: number;
  /** In seconds. */
  readonly duration: number;
  /** Every time at which one of its channels has a key frame, rising. */
  readonly keyTimes: readonly number[];
}

/** @internal What a clip is bounded by. `size` is how far the parts may stray before they get new bounds. */
export interface Outline {
  readonly hull: Hull;
  readonly size: number;
}

/** How often the time between two keys is halved, at most, in search of the widest pose. */
const deepest = 8;
/** Of a joint's matrix before and after it turns by 15°. */
const nearCosine = 0.977;

const layerAt = (time: number): Layer => Object.assign(new Layer(undefined), { time });

/** @internal A clip, with all that its entities share. What is dear is worked out when it is first played. */
export class Clip {
  readonly info: AnimationClip;
  readonly tracks: readonly Track[];
  readonly pointers: ReadonlyMap<string, ModelKeys>;
  readonly #rig: Rig;
  readonly #outlines: readonly Outline[];
  /** How many steps lie between the baked frames. 0 if it is not baked. */
  readonly #steps: number;
  readonly #pose: Float64Array;
  #frames: Float32Array | undefined;
  #bounds: ClipBounds[] | undefined;

  constructor(rig: Rig, outlines: readonly Outline[], source: ModelClip, index: number, bakeRate = 0) {
    const { name, duration, channels, pointers = [] } = source;
    const lists = new Set([...channels, ...pointers].map(({ times }) => times));
    const keyTimes = [...new Set([...lists].flatMap((times) => [...times]))];
    this.info = Object.freeze({ name, index, duration, keyTimes: Object.freeze(keyTimes.sort((a, b) => a - b)) });
    this.tracks = [
      ...channels.map((channel) => trackOf(rig, channel)),
      ...pointers.flatMap((channel) => weightTrackOf(rig, channel) ?? []),
    ];
    this.pointers = new Map(pointers.map((channel) => [channel.pointer, channel]));
    this.#rig = rig;
    this.#outlines = outlines;
    // A duration is a rounded float, which must not add a frame.
    this.#steps = Math.ceil(duration * bakeRate * (1 - 1e-6));
    this.#pose = rig.rest.slice();
  }

  /** One for each outline. */
  get bounds(): readonly ClipBounds[] {
    return (this.#bounds ??= this.#measure());
  }

  writePalette(out: Float32Array, start: number, layer: Layer): void {
    const steps = this.#steps;
    if (steps === 0) return this.#sample(out, start, layer);
    const frames = (this.#frames ??= this.#bake());
    const length = this.#rig.paletteLength;
    const place = (layer.time / this.info.duration) * steps;
    const frame = Math.min(place, steps - 1) | 0;
    const share = place - frame;
    for (let i = 0, at = frame * length; i < length; i++, at++) {
      out[start + i] = frames[at] + share * (frames[at + length] - frames[at]);
    }
  }

  #sample(out: Float32Array, start: number, layer: Layer): void {
    sampleTracks(this.#pose, this.tracks, layer);
    writePalette(out, start, this.#rig, this.#pose);
  }

  #frameTimes(): number[] {
    return Array.from({ length: this.#steps + 1 }, (_, frame) => (frame / this.#steps) * this.info.duration);
  }

  #bake(): Float32Array {
    const length = this.#rig.paletteLength;
    const frames = new Float32Array((this.#steps + 1) * length);
    this.#frameTimes().forEach((time, frame) => this.#sample(frames, frame * length, layerAt(time)));
    return frames;
  }

  #measure(): ClipBounds[] {
    const all = this.#outlines.map(({ hull, size }) => new ClipBounds(hull, size));
    if (all.length === 0) return all;
    const paletteAt = (time: number): Float32Array => {
      const palette = new Float32Array(this.#rig.paletteLength);
      this.writePalette(palette, 0, layerAt(time));
      return palette;
    };
    // A baked pose lies between its two frames, and a cubic one may swing out and back between its keys.
    const shallowest = this.tracks.some(({ interpolation }) => interpolation === 'cubic') ? 3 : 0;
    const between = (start: number, from: Float32Array, end: number, to: Float32Array, depth: number): void => {
      if (this.#steps > 0 || depth === deepest || (depth >= shallowest && this.#near(from, to))) {
        for (const bounds of all) bounds.add(end, to);
        return;
      }
      const time = (start + end) / 2;
      const middle = paletteAt(time);
      between(start, from, time, middle, depth + 1);
      between(time, middle, end, to, depth + 1);
    };

    const { keyTimes, duration } = this.info;
    let [start, from] = [0, paletteAt(0)];
    for (const bounds of all) bounds.add(0, from);
    for (const end of this.#steps > 0 ? this.#frameTimes() : [...keyTimes, duration]) {
      if (end <= start || end > duration) continue;
      const to = paletteAt(end);
      between(start, from, end, to, 0);
      [start, from] = [end, to];
    }
    return all;
  }

  /** Whether no joint turns far, and no part travels far, from one palette to the other. */
  #near(a: Float32Array, b: Float32Array): boolean {
    for (let joint = 12; joint < 12 * this.#rig.jointNodes.length; joint += 12) {
      let [dot, first, second] = [0, 0, 0];
      for (let at = joint; at < joint + 12; at++) {
        if (at % 4 === 3) continue;
        dot += a[at] * b[at];
        first += a[at] * a[at];
        second += b[at] * b[at];
      }
      if (dot < nearCosine * Math.sqrt(first * second)) return false;
    }
    return this.#outlines.every(({ hull, size }) => {
      const [from, to] = [a, b].map((palette) => hull.measure(box3.create(), palette).min);
      return size === 0 || vec3.distance(from, to) <= size / 4;
    });
  }
}
