// The examples again, on the least that the specifications promise.
import { test } from 'vitest';
import { backends, Viewer } from '../scripts/viewer.js';
import { checkExample } from './check-example.js';
import { fallbacks } from './fallbacks.js';
import { examples, only, useGallery } from './support.js';

const gallery = useGallery();
let viewers: Viewer[];

/** Each leans on another capability or limit. `npm run test:slow` takes every example. */
const telling = [
  'depth-clamp',
  'texture-filtering',
  'geometry-shader',
  'particles',
  'crowd',
  'environment',
  'post-processing',
];
const chosen = only || process.env.BIPRISM_SLOW ? examples : examples.filter(({ id }) => telling.includes(id));

test.each(chosen)('$id shows its idea or its fallback on the minimum device', async (example) => {
  viewers ??= backends.map(() => new Viewer(gallery.browser, gallery.url, 'minimum'));
  await checkExample(viewers, example, fallbacks[example.id]);
});
