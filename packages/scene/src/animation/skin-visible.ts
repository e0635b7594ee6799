import type { Painter } from '../render/painter.js';
import type { View } from '../render/view.js';
import type { PosedCopy } from './posed-copy.js';
import { PosedGeometry } from './posed-geometry.js';
import { skinnerOf } from './skinner.js';

/** Poses what a pass is about to draw. */
export function skinVisible({ list, visible, layers }: View, painter: Painter): void {
  const { batches } = list;
  for (let index = 0; index < batches.length; index++) {
    const { traits, ids, members } = batches[index];
    const { geometry } = traits;
    if (!(geometry instanceof PosedGeometry && traits.layers & layers)) continue;
    for (let i = 0; i < members.length; i++) {
      if (!(visible[ids[i]] & (1 << traits.level))) continue;
      const { pool, seat } = painter.geometries.get(geometry) as PosedCopy;
      pool.see(geometry.playback, seat);
      break;
    }
  }
  skinnerOf(painter.device).run();
}
