import { describe, fail } from '@biprism/device/backend';
import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import { CardMesh } from './card-mesh.js';
import { checkNames } from './checks.js';
import program from './generated/polylines.js';
import type { ItemKind } from './item-bounds.js';
import { ItemGeometry } from './item-geometry.js';
import { RecordLayout } from './record-layout.js';
import { strokeLook, type StrokeOptions, type Tint } from './strokes.js';

/** One of `Polylines`. */
export interface Polyline extends Tint {
  readonly points: readonly ReadonlyVec3[];
  /** 0 hides it. */
  readonly width: number;
  /** Joins the last point to the first. Default `false`. */
  readonly closed?: boolean;
}

const segmentKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    start: { size: 3 },
    end: { size: 3 },
    before: { size: 3 },
    after: { size: 3 },
    width: { min: 0 },
    color: { size: 3, initial: 1 },
    opacity: { initial: 1, min: 0, max: 1 },
  }),
  points: 2,
  facing: true,
  reach: (floats, at) => floats[at + 12] / 2,
};

function* segmentsOf(subject: string, lines: Iterable<Polyline>): Generator<object> {
  for (const line of lines) {
    if (!Array.isArray(line?.points) || !line.points.every((point) => point?.length === 3))
      fail('item/type', subject, 'each line needs { points, width }, with a list of three numbers for each point.');
    checkNames(subject, 'field', line, ['points', 'width', 'closed', 'color', 'opacity']);
    const { points: given, closed, ...paint } = line;
    // The shader takes a neighbour without length for none.
    const points = given.filter((point, at) => at === 0 || !vec3.exactEquals(point, given[at - 1]));
    if (closed && points.length > 1 && vec3.exactEquals(points[0], points.at(-1)!)) points.pop();
    const [count, isLoop] = [points.length, closed && points.length > 2];
    const at = (index: number): ReadonlyVec3 =>
      points[isLoop ? (index + count) % count : Math.max(0, Math.min(index, count - 1))];
    for (let index = 0; index < (isLoop || count === 1 ? count : count - 1); index++)
      yield { before: at(index - 1), start: at(index), end: at(index + 1), after: at(index + 2), ...paint };
  }
}

/**
 * Thick, anti-aliased lines through points, with round joins and ends. A translucent one is even at its joins. All are one draw.
 *
 * @example
 * scene.add(new Polylines([{ points: [[0, 0, 0], [1, 1, 0], [2, 0, 0]], width: 6, opacity: 0.5 }], { units: 'pixels' }));
 */
export class Polylines extends CardMesh {
  readonly #segments: ItemGeometry<object>;

  constructor(lines: Iterable<Polyline> = [], options: StrokeOptions = {}) {
    const subject = describe('Polylines', options.name);
    const segments = ItemGeometry.from(subject, segmentKind, segmentsOf(subject, lines));
    super('Polylines', segments, strokeLook(subject, program, options), options);
    this.#segments = segments;
  }

  /** Replaces all lines or, on an error, none. */
  setLines(lines: Iterable<Polyline>): this {
    const own = this.#segments;
    const checked = ItemGeometry.from(own.title, segmentKind, segmentsOf(own.title, lines));
    own.length = 0;
    for (let index = 0; index < checked.length; index++) own.push(checked.get(index));
    return this;
  }
}
