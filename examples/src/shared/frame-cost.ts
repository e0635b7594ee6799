import type { Renderer, SceneStatistics } from '@biprism/scene';

type Cost = Record<keyof Renderer['device']['statistics'] | keyof SceneStatistics | 'milliseconds', number>;

/** Runs `draw`, and says what it took. The renderer keeps running totals, so that is a difference of two readings. */
export function frameCost(renderer: Renderer, draw: () => void): Cost {
  const read = (): Cost => ({ ...renderer.device.statistics, ...renderer.statistics, milliseconds: performance.now() });
  const before = read();
  draw();
  const cost = read();
  for (const name of Object.keys(cost) as (keyof Cost)[]) cost[name] -= before[name];
  return cost;
}

/** 12345 becomes "12,345". */
export const grouped = (count: number): string => count.toLocaleString('en');
