// The examples again, on the least that the specifications promise.
import { test } from 'vitest';
import { backends, Viewer } from '../scripts/viewer.js';
import { checkExample } from './check-example.js';
import { fallbacks } from './fallbacks.js';
import { examples, useGallery } from './support.js';

const gallery = useGallery();
let viewers: Viewer[];

test.each(examples)('$id shows its idea or its fallback on the minimum device', async (example) => {
  viewers ??= backends.map(() => new Viewer(gallery.browser, gallery.url, 'minimum'));
  await checkExample(viewers, example, fallbacks[example.id]);
});
