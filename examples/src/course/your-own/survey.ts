import { computeBounds, flattenModel, measureModel, type Model } from '@biprism/mesh';
import type { AnimationClip } from '@biprism/scene/animation';
import { vec3 } from 'gl-matrix';
import { grouped } from '../../shared/frame-cost.js';

/** Such as "12 triangles, 24 vertices, 1 material". Throws if there is nothing to see. */
export function contentsOf(name: string, model: Model): string {
  const { triangles, lines, points, vertices } = measureModel(model);
  if (triangles + lines + points === 0) throw new Error(`${name}: it has no triangles, lines or points to show.`);
  const counts: [number, string, string][] = [
    [triangles, 'triangle', 'triangles'],
    [lines, 'line', 'lines'],
    [points, 'point', 'points'],
    [vertices, 'vertex', 'vertices'],
    [model.materials.length, 'material', 'materials'],
    [model.images.length, 'image', 'images'],
  ];
  return counts
    .flatMap(([count, one, many]) => (count ? `${grouped(count)} ${count > 1 ? many : one}` : []))
    .join(', ');
}

/** A sphere around a model, and the lowest corner of its box. */
export interface Extent {
  readonly middle: vec3;
  readonly radius: number;
  readonly min: vec3;
}

/** Measures the model as it is at a few moments of a clip. */
export function extentOf(model: Model, clip: AnimationClip | undefined): Extent {
  const poses = clip
    ? [0, 0.25, 0.5, 0.75, 1].map((share) => ({ clip: clip.index, time: share * clip.duration }))
    : [{}];
  const parts = poses.flatMap((pose) => flattenModel(model, pose).map(({ geometry }) => computeBounds(geometry)));
  const min = parts.reduce<vec3>((low, part) => vec3.min(low, low, part.min), [Infinity, Infinity, Infinity]);
  const max = parts.reduce<vec3>((high, part) => vec3.max(high, high, part.max), [-Infinity, -Infinity, -Infinity]);
  const middle = vec3.lerp([], min, max, 0.5);
  const reach = parts.reduce((most, { center, radius }) => Math.max(most, vec3.distance(middle, center) + radius), 0);
  // A single point has no size.
  return { middle, min, radius: Math.min(reach, vec3.distance(min, max) / 2) || 1 };
}
