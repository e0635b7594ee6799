// What every example must do, on whatever device its viewers have.
import { compareImages } from '@biprism/capture';
import { expect } from 'vitest';
import { backends, type Viewer } from '../scripts/viewer.js';
import { background, time, type Idea } from './ideas/support.js';

const parts = import.meta.glob<{ default?: Record<string, Idea> }>('./ideas/*.ts', { eager: true });
export const ideas = Object.values(parts).flatMap((part) => Object.entries(part.default ?? {}));

/** What takes the place of an example's idea, by backend. */
export type Fallback = Partial<Record<string, Idea>>;

export const ideaOf = (id: string): Idea =>
  ideas.find(([name]) => name === id)?.[1] ?? expect.unreachable(`test/ideas has nothing for ${id}.`);

/**
 * With a viewer for each backend: the example shows its idea, or that backend's fallback, and logs no problem. Backends
 * that should show the same are alike.
 */
export async function checkExample(
  viewers: Viewer[],
  { id, title }: { id: string; title: string },
  fallback: Fallback = {},
): Promise<void> {
  const expected = backends.map((backend) => fallback[backend] ?? ideaOf(id));
  const opening = viewers.map(async (viewer, index) => {
    expect(await viewer.open(id, backends[index], time)).toEqual({ title, backend: backends[index] });
    return viewer.picture();
  });
  // Both first, so that a failure leaves no tab loading into the next test.
  await Promise.allSettled(opening);
  const images = await Promise.all(opening);

  for (const [index, viewer] of viewers.entries()) {
    try {
      await expected[index](images[index], viewer);
    } catch (error) {
      if (error instanceof Error) error.message = `On ${backends[index]}: ${error.message}`;
      throw error;
    } finally {
      expect.soft(viewer.problems, backends[index]).toEqual([]);
      await viewer.release();
    }
  }
  const { drawn, share } = compareImages(images[0], images[1], { background });
  expect(drawn).toBeGreaterThan(5_000);
  if (expected[0] === expected[1]) expect(share).toBeLessThanOrEqual(0.01);
}
