import type { Renderer } from '@biprism/scene';

/** Runs `draw`, and says what it took. The renderer keeps running totals, so that is a difference of two readings. */
export function frameCost(renderer: Renderer, draw: () => void) {
  const read = () => ({ ...renderer.device.statistics, ...renderer.statistics, milliseconds: performance.now() });
  const cost = read();
  draw();
  const after = read();
  for (const name of Object.keys(cost) as (keyof typeof cost)[]) cost[name] = after[name] - cost[name];
  return cost;
}

/** 12345 becomes "12,345". */
export const grouped = (count: number): string => count.toLocaleString('en');
