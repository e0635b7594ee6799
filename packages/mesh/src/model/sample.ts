// What a clip's channels hold at a time, for posing on the CPU here and for playing in the scene.
import type { ModelChannel, ModelKeys } from '../model.js';

/** A channel, with the place in a pose that it writes. */
export interface Track extends ModelChannel {
  readonly at: number;
  readonly size: number;
}

export function trackAt(at: number, { node, path, interpolation, times, values }: ModelChannel): Track {
  const size = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
  return { node, path, interpolation, times, values, at, size };
}

/** What a channel holds at a time. */
export function sampleKeys(keys: ModelKeys, time: number): number[] {
  // Only a rotation is interpolated in a way of its own.
  const track = trackAt(0, { node: 0, path: 'weights', ...keys });
  const values = new Float64Array(track.size);
  sampleTracks(values, [track], { time });
  return [...values];
}

/** The last of some rising times that is not after `time`, or 0. */
export function keyAt(times: ArrayLike<number>, time: number): number {
  let low = 0;
  for (let high = times.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Writes what the tracks move into a pose. With `wanted`, only for the nodes that it marks. It allocates nothing, which
 * is why the time comes in an object.
 */
export function sampleTracks(
  pose: Float64Array,
  tracks: readonly Track[],
  { time }: { readonly time: number },
  wanted?: Uint8Array,
): void {
  let searched: Float32Array | undefined;
  let key = 0;
  for (let index = 0; index < tracks.length; index++) {
    const { node, path, interpolation, times, values, at, size } = tracks[index];
    if (wanted && !wanted[node]) continue;
    // Most channels of a clip share their times.
    if (times !== searched) key = keyAt((searched = times), time);
    const cubic = interpolation === 'cubic';
    const from = cubic ? (3 * key + 1) * size : key * size;
    for (let i = 0; i < size; i++) pose[at + i] = values[from + i];
    if (interpolation === 'step' || key === times.length - 1 || time <= times[key]) continue;

    const span = times[key + 1] - times[key];
    const t = (time - times[key]) / span;
    if (cubic) {
      const ease = t * t * (3 - 2 * t);
      const leaving = span * t * (1 - t) * (1 - t);
      const arriving = span * t * t * (t - 1);
      for (let i = 0; i < size; i++) {
        const bend = leaving * values[from + size + i] + arriving * values[from + 2 * size + i];
        pose[at + i] += ease * (values[from + 3 * size + i] - pose[at + i]) + bend;
      }
    } else if (path === 'rotation') turnToward(pose, at, values, from + 4, t);
    else for (let i = 0; i < size; i++) pose[at + i] += t * (values[from + size + i] - pose[at + i]);
  }
}

/** Spherical interpolation, the short way round, of quaternions of any length. gl-matrix takes no offsets. */
export function turnToward(
  pose: Float64Array,
  at: number,
  goal: Float32Array | Float64Array,
  from: number,
  t: number,
): void {
  let dot = 0;
  let own = 0;
  let other = 0;
  for (let i = 0; i < 4; i++) {
    dot += pose[at + i] * goal[from + i];
    own += pose[at + i] * pose[at + i];
    other += goal[from + i] * goal[from + i];
  }
  own = Math.sqrt(own) || 1;
  other = Math.sqrt(other) || 1;
  const cos = Math.abs(dot) / (own * other);
  let keep = 1 - t;
  let take = t;
  // Nearer than this, a straight line is as good as a float can tell. Nobody needs the result to be of unit length.
  if (cos < 0.9999) {
    const angle = Math.acos(cos);
    keep = Math.sin(keep * angle);
    take = Math.sin(take * angle);
  }
  keep /= own;
  take /= dot < 0 ? -other : other;
  for (let i = 0; i < 4; i++) pose[at + i] = keep * pose[at + i] + take * goal[from + i];
}
