import { expect, test } from 'vitest';
import { backends, Viewer } from '../scripts/viewer.js';
import { checkExample, ideas } from './check-example.js';
import { examples, only, useGallery } from './support.js';

const gallery = useGallery();
let viewers: Viewer[];

test('every example has one idea to check', () => {
  const checked = ideas.map(([id]) => id).filter((id) => !only || only.includes(id));
  expect(checked.sort()).toEqual(examples.map(({ id }) => id).sort());
});

test.each(examples)('$id shows its idea, alike on both backends', async (example) => {
  viewers ??= backends.map(() => new Viewer(gallery.browser, gallery.url));
  await checkExample(viewers, example);
});
