import type { DrawCommand } from '../contract/backend-contract.js';
import { listLength } from '../state/primitives.js';

export interface Statistics {
  draws: number;
  triangles: number;
  /** Changes of program, render state, vertex array or textures from one draw to the next. */
  stateChanges: number;
  /** What live buffers and textures hold now, by their nominal size. */
  bufferBytes: number;
  textureBytes: number;
}

export function countDraw(
  statistics: Statistics,
  draw: DrawCommand,
  last: DrawCommand | undefined,
  samplers: number,
): void {
  const { primitive } = draw;
  statistics.draws++;
  if (primitive[0] === 't') statistics.triangles += (draw.instances * listLength(primitive, draw.count)) / 3;
  if (draw.repeats) return;
  if (draw.program !== last?.program) statistics.stateChanges++;
  if (draw.state.key !== last?.state.key) statistics.stateChanges++;
  if (draw.input !== last?.input) statistics.stateChanges++;
  for (let i = 0; i < samplers; i++) if (draw.textures[i] !== last?.textures[i]) statistics.stateChanges++;
}
