import { compareImages } from '@biprism/capture';
import { expect, test } from 'vitest';
import { backends, Viewer } from '../scripts/viewer.js';
import { background, time, type Idea } from './ideas/support.js';
import { examples, only, useGallery } from './support.js';

const parts = import.meta.glob<{ default?: Record<string, Idea> }>('./ideas/*.ts', { eager: true });
const ideas = Object.values(parts).flatMap((part) => Object.entries(part.default ?? {}));
const gallery = useGallery();
let viewers: Viewer[];

test('every example has one idea to check', () => {
  const checked = ideas.map(([id]) => id).filter((id) => !only || only.includes(id));
  expect(checked.sort()).toEqual(examples.map(({ id }) => id).sort());
});

test.each(examples)('$id shows its idea, alike on both backends', async ({ id, title }) => {
  viewers ??= backends.map(() => new Viewer(gallery.browser, gallery.url));
  const opening = viewers.map(async (viewer, index) => {
    expect(await viewer.open(id, backends[index], time)).toEqual({ title, backend: backends[index] });
    return viewer.picture();
  });
  // Both first, so that a failure leaves no tab loading into the next test.
  await Promise.allSettled(opening);
  const images = await Promise.all(opening);

  const [, idea] = ideas.find(([name]) => name === id) ?? expect.unreachable(`test/ideas has nothing for ${id}.`);
  for (const [index, viewer] of viewers.entries()) {
    try {
      await idea(images[index], viewer);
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
  expect(share).toBeLessThanOrEqual(0.01);
});
