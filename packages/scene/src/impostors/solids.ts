import { describe, fail } from '@biprism/device/backend';
import type { ReadonlyVec3 } from 'gl-matrix';
import { attachExtension, describeNode, type Extension, type View } from '../extension.js';
import { CardMesh, type CardLook, type ImpostorOptions } from './card-mesh.js';
import { isSecond } from './checks.js';
import cylinders from './generated/cylinders.js';
import flatSpheres from './generated/flat-spheres.js';
import spheres from './generated/spheres.js';
import type { ItemKind } from './item-bounds.js';
import { ItemGeometry } from './item-geometry.js';
import type { Items, ItemSource } from './items.js';
import { Palette, type PaletteEntry } from './palette.js';
import { RecordLayout } from './record-layout.js';

/** One of `Spheres` or `FlatSpheres`. */
export interface SphereItem {
  /** Its centre. */
  readonly position: ReadonlyVec3;
  /** 0 hides it. */
  readonly radius: number;
  /** An index into the palette. Default 0. */
  readonly material?: number;
}

/** One of `Cylinders`. */
export interface CylinderItem {
  readonly start: ReadonlyVec3;
  readonly end: ReadonlyVec3;
  /** 0 hides it. */
  readonly radius: number;
  /** An index into the palette. Default 0. */
  readonly material?: number;
  /** Another for the half at `end`. Default −1: the same. */
  readonly endMaterial?: number;
}

/** What `Spheres` and `FlatSpheres` take. */
export interface SpheresOptions extends ImpostorOptions {
  /** Default: one matt white material. */
  readonly palette?: Palette | readonly PaletteEntry[];
}

/** What `Cylinders` take. */
export interface CylindersOptions extends SpheresOptions {
  /** A `round` cap is half a sphere beyond the end. Default `flat`. */
  readonly caps?: 'flat' | 'round';
}

const sphereKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    position: { size: 3 },
    radius: { min: 0 },
    material: { initial: 0, min: 0, whole: true },
  }),
  points: 1,
  reach: (floats, at) => floats[at + 3],
  material: (floats, at) => floats[at + 4],
};

const cylinderKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    start: { size: 3 },
    end: { size: 3 },
    radius: { min: 0 },
    material: { initial: 0, min: 0, whole: true },
    endMaterial: { initial: -1, min: -1, whole: true },
  }),
  points: 2,
  reach: (floats, at) => floats[at + 6],
  material: (floats, at) => Math.max(floats[at + 7], floats[at + 8]),
};

/** Items may be shared by sets with different palettes, so this waits for the draw. */
const paletteCheck: Extension = {
  beforeDrawing(view: View) {
    for (const set of view.nodesWith(paletteCheck) as Iterable<Solids<unknown>>)
      if (view.isDrawn(set)) set.checkRecords();
  },
};

/** A set whose items are lit, with materials from a palette. */
export abstract class Solids<Item> extends CardMesh {
  readonly items: Items<Item>;
  readonly palette: Palette;

  /** @internal */
  constructor(title: string, kind: ItemKind, look: CardLook, source: ItemSource<Item>, options: SpheresOptions) {
    const items = ItemGeometry.from(describe(title, options.name), kind, source);
    const palette = options.palette instanceof Palette ? options.palette : new Palette(options.palette ?? [{}]);
    super(title, items, { ...look, values: { ...look.values, palette: palette.texture } }, options);
    this.items = items;
    this.palette = palette;
    attachExtension(this, paletteCheck);
  }

  /** @internal */
  checkRecords(): void {
    const { measures, floats, length, kind } = this.items as ItemGeometry<Item>;
    const { palette } = this;
    const inUse = this.material.uniforms.get('palette') === palette.texture;
    if (!inUse || measures.refresh(floats, length).material < palette.length) return;
    for (let index = 0; index < length; index++) {
      const material = kind.material!(floats, index * kind.layout.length);
      if (material < palette.length) continue;
      const problem = `item ${index} has material ${material}, but the palette has only ${palette.length}`;
      fail('item/value', describeNode(this), `${problem}. Give the set a longer palette.`);
    }
    // The item that had it has changed since.
    measures.drop(length);
  }
}

/**
 * Ray-traced spheres, exact at any size, that cut into meshes and each other. All are one draw, at 20 bytes each.
 *
 * @example
 * const palette = [{ color: [0.8, 0.1, 0.1], shininess: 60 }];
 * const atoms = scene.add(new Spheres([{ position: [0, 0, 0], radius: 1 }], { palette }));
 */
export class Spheres extends Solids<SphereItem> {
  constructor(items: ItemSource<SphereItem> = [], options: SpheresOptions = {}) {
    super('Spheres', sphereKind, { program: spheres, ownOptions: ['palette'] }, items, options);
  }
}

/**
 * Cheaper `Spheres`, for those that look small: each is a shaded disc with a sphere's depth, but no perspective of its own.
 *
 * @example
 * scene.add(new FlatSpheres(points.map((position) => ({ position, radius: 0.01 }))));
 */
export class FlatSpheres extends Solids<SphereItem> {
  constructor(items: ItemSource<SphereItem> = [], options: SpheresOptions = {}) {
    super('FlatSpheres', sphereKind, { program: flatSpheres, ownOptions: ['palette'] }, items, options);
  }
}

/**
 * Ray-traced cylinders with caps. All are one draw.
 *
 * @example
 * scene.add(new Cylinders([{ start: [0, 0, 0], end: [1, 1, 0], radius: 0.1 }], { palette: atoms.palette }));
 */
export class Cylinders extends Solids<CylinderItem> {
  constructor(items: ItemSource<CylinderItem> = [], options: CylindersOptions = {}) {
    const roundCaps = isSecond(describe('Cylinders', options.name), 'caps', options.caps, ['flat', 'round']);
    const look = { program: cylinders, ownOptions: ['palette', 'caps'], values: { roundCaps } };
    super('Cylinders', cylinderKind, look, items, options);
  }
}
