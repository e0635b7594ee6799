import type { ModelChannel, ModelClip } from '@biprism/mesh';
import { quat } from 'gl-matrix';
import { joint, places, type JointName } from './dinosaur-skeleton.js';

/** Pitch, yaw and roll in radians for some joints; how far the hips rise; and where each foot is, up and forward. */
interface Pose {
  readonly turns: Partial<Record<JointName, readonly [number, number?, number?]>>;
  readonly rise: number;
  readonly feet: readonly (readonly [up: number, forward: number])[];
}

const { sin, cos, max, PI } = Math;
const tail = ['tail1', 'tail2', 'tail3', 'tail4'] as const;

/** Each link follows the one before a little later, which makes a wave run down the tail. */
const swish = (pitch: (lag: number) => number, yaw: (lag: number) => number): Pose['turns'] =>
  Object.fromEntries(tail.map((name, link) => [name, [pitch(0.7 * link), yaw(0.7 * link)]]));

function gait(beat: number, stride: number, lean: number): Pose {
  const bounce = (lag: number): number => stride * cos(2 * beat - lag);
  return {
    rise: -0.01 - 0.04 * lean + 0.1 * bounce(0),
    feet: [beat, beat + PI].map((own) => [0.8 * stride * max(0, cos(own)), stride * sin(own)]),
    turns: {
      hips: [lean, 0, 0.04 * cos(beat)],
      chest: [0.3 * lean, 0.1 * sin(beat)],
      neck: [0.4 * lean + 0.25 * bounce(1), -0.06 * sin(beat)],
      head: [-1.5 * lean - 0.2 * bounce(1.6)],
      armLeft: [-lean + 2 * stride * sin(beat)],
      armRight: [-lean - 2 * stride * sin(beat)],
      ...swish(
        (lag) => -0.3 * lean + 0.25 * bounce(lag + 1),
        (lag) => 0.2 * sin(beat - lag),
      ),
    },
  };
}

function look(beat: number): Pose {
  const glance = Math.tanh(2.5 * sin(beat));
  return {
    rise: -0.01 + 0.015 * sin(3 * beat),
    feet: [
      [0, 0.1],
      [0, -0.1],
    ],
    turns: {
      chest: [0.03 * sin(3 * beat), 0.15 * glance],
      neck: [-0.1, 0.35 * glance],
      head: [0.1 * cos(2 * beat), 0.45 * glance, 0.2 * glance],
      ...swish(
        () => 0.06,
        (lag) => 0.25 * sin(2 * beat - lag),
      ),
    },
  };
}

function hop(beat: number): Pose {
  const height = 0.35 * max(0, sin(beat));
  return {
    rise: height + 0.17 * Math.min(0, sin(beat)) - 0.02,
    feet: [0, 1].map(() => [1.15 * height, -0.2 * height]),
    turns: {
      hips: [-0.18 * sin(beat)],
      neck: [-0.25 * sin(beat - 0.6)],
      head: [-0.15 * sin(beat - 1.2)],
      armLeft: [-2.8 * height],
      armRight: [-2.8 * height],
      ...swish(
        (lag) => 0.25 * sin(beat - lag - 1),
        () => 0,
      ),
    },
  };
}

/** Bends a leg so that its foot is at a place, and level: the law of cosines, seen from the side. */
function reach({ rise, turns }: Pose, side: 'Left' | 'Right', [up, forward]: Pose['feet'][number]): Pose['turns'] {
  const [thigh, shin, foot] = [`thigh${side}`, `shin${side}`, `foot${side}`] as const;
  const between = (from: JointName, to: JointName): number[] => [1, 2].map((i) => places[to][i] - places[from][i]);
  const pitchOf = ([y, z]: number[]): number => Math.atan2(-z, -y);
  const [upper, lower, whole] = [between(thigh, shin), between(shin, foot), between(thigh, foot)];
  const goal = [whole[0] + up - rise, whole[1] + forward];
  const [a, b, c] = [upper, lower, goal].map(([y, z]) => Math.hypot(y, z));
  const corner = (own: number, far: number): number =>
    Math.acos(Math.min(1, (own * own + c * c - far * far) / (2 * own * c)));
  const first = pitchOf(goal) - corner(a, b) - pitchOf(upper);
  const second = pitchOf(goal) + corner(b, a) - pitchOf(lower);
  return { [thigh]: [first - (turns.hips?.[0] ?? 0)], [shin]: [second - first], [foot]: [-second] };
}

/** Takes key frames of one cycle of a pose. */
function record(name: string, duration: number, poseAt: (beat: number) => Pose): ModelClip {
  const times = Float32Array.from({ length: 25 }, (_, key) => (duration * key) / 24);
  const poses = Array.from(times, (time) => poseAt((2 * PI * time) / duration));
  const turns = poses.map((pose) => ({
    ...pose.turns,
    ...reach(pose, 'Left', pose.feet[0]),
    ...reach(pose, 'Right', pose.feet[1]),
  }));
  const channel = (moved: JointName, path: ModelChannel['path'], values: number[]): ModelChannel => ({
    ...{ node: joint(moved), path, times },
    ...{ interpolation: 'linear', values: Float32Array.from(values) },
  });
  const rotations = (Object.keys(turns[0]) as JointName[]).map((moved) => {
    const degrees = turns.map((all) => [0, 1, 2].map((axis) => ((all[moved]![axis] ?? 0) * 180) / PI));
    return channel(
      moved,
      'rotation',
      degrees.flatMap(([x, y, z]) => Array.from(quat.fromEuler(quat.create(), x, y, z))),
    );
  });
  const bob = channel(
    'hips',
    'translation',
    poses.flatMap(({ rise }) => [0, places.hips[1] + rise, 0]),
  );
  return { name, duration, channels: [bob, ...rotations] };
}

export const dinosaurClips = (): ModelClip[] => [
  record('Walk', 1.125, (beat) => gait(beat, 0.22, 0.03)),
  record('Run', 0.625, (beat) => gait(beat, 0.34, 0.32)),
  record('Hop', 0.875, hop),
  record('Look', 4.5, look),
];
