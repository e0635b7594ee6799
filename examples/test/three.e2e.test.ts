import { compareImages, decodePng } from '@biprism/capture';
import { expect, test } from 'vitest';
import { downloaded, strayRequests } from './pages.js';
import { useGallery } from './support.js';

const gallery = useGallery();

test('the three.js page draws its inline shaders alike on both backends, with no compiler', async () => {
  const page = await gallery.browser.open(`${gallery.url}three.html?time=2`, { width: 1200, height: 900 });
  const pictures = [];
  for (const backend of ['webgl2', 'webgpu'])
    pictures.push(decodePng(await page.playwright.locator(`canvas[data-backend=${backend}]`).screenshot()));
  const [{ width, height, data }] = pictures;
  const count = (is) =>
    Array.from({ length: width * height }).filter((_, at) => is(...data.slice(4 * at, 4 * at + 3))).length;
  expect(
    count((r, g, b) => r > 200 && b < 120),
    'orange peaks',
  ).toBeGreaterThan(500);
  expect(
    count((r, g, b) => g > 170 && b > r + 30),
    'pale points',
  ).toBeGreaterThan(500);
  expect(compareImages(...pictures, { threshold: 8 }).share).toBeLessThan(0.01);
  expect(downloaded(page)).not.toContain('compiler');
  expect([...page.errors, ...strayRequests(page)]).toEqual([]);
});
