import { describe } from '@biprism/device/backend';
import type { ReadonlyVec2, ReadonlyVec3 } from 'gl-matrix';
import { CardMesh } from './card-mesh.js';
import billboards from './generated/billboards.js';
import type { ItemKind } from './item-bounds.js';
import { ItemGeometry } from './item-geometry.js';
import type { Items, ItemSource } from './items.js';
import { RecordLayout } from './record-layout.js';
import { spriteLook, type SpriteOptions } from './sprite-look.js';
import type { Tint } from './strokes.js';

/** One of `Billboards`. */
export interface BillboardItem extends Tint {
  /** Its centre. */
  readonly position: ReadonlyVec3;
  /** Its width and height, or one number for both. 0 hides it. */
  readonly size: number | ReadonlyVec2;
  /** Radians, counter-clockwise on the screen. Default 0. */
  readonly rotation?: number;
  /** The frame of the sheet that it shows at time 0. Default 0. */
  readonly frame?: number;
}

const billboardKind: ItemKind = {
  layout: /* @__PURE__ */ new RecordLayout({
    position: { size: 3 },
    size: { size: 2, min: 0, spreads: true },
    rotation: { initial: 0 },
    frame: { initial: 0, min: 0 },
    color: { size: 3, initial: 1 },
    opacity: { initial: 1, min: 0, max: 1 },
  }),
  points: 1,
  facing: true,
  reach: (floats, at) => Math.hypot(floats[at + 3], floats[at + 4]) / 2,
};

/**
 * Pictures that face the camera, perhaps animated from a sprite sheet. All are one draw.
 *
 * @example
 * scene.add(new Billboards([{ position: [0, 1, 0], size: [1, 2] }], { map: flames, columns: 8, frameRate: 24 }));
 */
export class Billboards extends CardMesh {
  readonly items: Items<BillboardItem>;

  constructor(items: ItemSource<BillboardItem> = [], options: SpriteOptions = {}) {
    const subject = describe('Billboards', options.name);
    const geometry = ItemGeometry.from(subject, billboardKind, items);
    super('Billboards', geometry, spriteLook(subject, billboards, options), options);
    this.items = geometry;
  }
}
