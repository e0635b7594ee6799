import type { DrawCommand } from '../contract/backend-contract.js';
import { listLength, type Primitive } from '../state/primitives.js';

export interface Statistics {
  draws: number;
  triangles: number;
  /** Changes of program, render state, vertex array or textures from one draw to the next. */
  stateChanges: number;
  /** What live buffers and textures hold now, by their nominal size. */
  bufferBytes: number;
  textureBytes: number;
}

export function countRange(statistics: Statistics, primitive: Primitive, count: number, instances: number): void {
  statistics.draws++;
  if (primitive[0] === 't') statistics.triangles += (instances * listLength(primitive, count)) / 3;
}

export function countDraw(
  statistics: Statistics,
  draw: DrawCommand,
  last: DrawCommand | undefined,
  samplers: number,
): void {
  countRange(statistics, draw.primitive, draw.count, draw.instances);
  if (draw.program !== last?.program) statistics.stateChanges++;
  if (draw.state.key !== last?.state.key) statistics.stateChanges++;
  if (draw.input !== last?.input) statistics.stateChanges++;
  for (let i = 0; i < samplers; i++) if (draw.textures[i] !== last?.textures[i]) statistics.stateChanges++;
}
