import type { CompiledProgram } from '@biprism/device';
import { describe } from '@biprism/device/backend';
import type { ReadonlyVec3 } from 'gl-matrix';
import { CardMesh, type CardLook, type ImpostorOptions } from './card-mesh.js';
import { isSecond } from './checks.js';
import circles from './generated/circles.js';
import curves from './generated/curves.js';
import type { ItemKind } from './item-bounds.js';
import { ItemGeometry } from './item-geometry.js';
import type { Items, ItemSource } from './items.js';
import { RecordLayout } from './record-layout.js';

/** The paint of an item that ignores the lights. */
export interface Tint {
  /** Linear red, green and blue. Default white. */
  readonly color?: ReadonlyVec3;
  /** Default 1. */
  readonly opacity?: number;
}

/** One of `Circles`. */
export interface CircleItem extends Tint {
  /** Its centre. */
  readonly position: ReadonlyVec3;
  readonly radius: number;
  /** That of a line along the radius. Default 0: the circle is filled. */
  readonly width?: number;
}

/** One of `Curves`. */
export interface CurveItem extends Tint {
  readonly start: ReadonlyVec3;
  /** What the curve bends towards. Anywhere between the ends, it makes a straight line. */
  readonly control: ReadonlyVec3;
  readonly end: ReadonlyVec3;
  /** 0 hides it. */
  readonly width: number;
}

/** What `Circles`, `Curves` and `Polylines` take. Here `blend` is `alpha` by default. */
export interface StrokeOptions extends ImpostorOptions {
  /** Radii and widths are in the node's units, and shrink with distance, or in the target's pixels. Default `world`. */
  readonly units?: 'world' | 'pixels';
}

const circleKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    position: { size: 3 },
    radius: { min: 0 },
    width: { initial: 0, min: 0 },
    color: { size: 3, initial: 1 },
    opacity: { initial: 1, min: 0, max: 1 },
  }),
  points: 1,
  facing: true,
  reach: (floats, at) => floats[at + 3] + floats[at + 4] / 2,
};

const curveKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    start: { size: 3 },
    control: { size: 3 },
    end: { size: 3 },
    width: { min: 0 },
    color: { size: 3, initial: 1 },
    opacity: { initial: 1, min: 0, max: 1 },
  }),
  points: 3,
  facing: true,
  reach: (floats, at) => floats[at + 9] / 2,
};

/** What `Strokes` and `Polylines` give their material. A size in pixels has no bounds in the world. */
export function strokeLook(subject: string, program: CompiledProgram, { units }: StrokeOptions): CardLook {
  const inPixels = isSecond(subject, 'units', units, ['world', 'pixels']);
  return {
    program,
    ownOptions: ['units'],
    values: { inPixels, blend: 'alpha', boundsMargin: inPixels ? Infinity : 0 },
  };
}

/** A set whose items are drawn by how much of each pixel they cover. */
export abstract class Strokes<Item> extends CardMesh {
  readonly items: Items<Item>;

  /** @internal */
  constructor(
    title: string,
    kind: ItemKind,
    program: CompiledProgram,
    source: ItemSource<Item>,
    options: StrokeOptions,
  ) {
    const subject = describe(title, options.name);
    const items = ItemGeometry.from(subject, kind, source);
    super(title, items, strokeLook(subject, program, options), options);
    this.items = items;
  }
}

/**
 * Discs and rings that face the screen, anti-aliased at any size. All are one draw.
 *
 * @example
 * scene.add(new Circles([{ position: [0, 0, 0], radius: 8, width: 2, color: [1, 0.4, 0] }], { units: 'pixels' }));
 */
export class Circles extends Strokes<CircleItem> {
  constructor(items: ItemSource<CircleItem> = [], options: StrokeOptions = {}) {
    super('Circles', circleKind, circles, items, options);
  }
}

/**
 * Quadratic Bézier curves through space, as anti-aliased strokes with round ends. All are one draw.
 *
 * @example
 * scene.add(new Curves([{ start: [-1, 0, 0], control: [0, 2, 0], end: [1, 0, 0], width: 0.05 }]));
 */
export class Curves extends Strokes<CurveItem> {
  constructor(items: ItemSource<CurveItem> = [], options: StrokeOptions = {}) {
    super('Curves', curveKind, curves, items, options);
  }
}
