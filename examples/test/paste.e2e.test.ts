import { expect, test } from 'vitest';
import { at } from './ideas/support.js';
import { choose, patiently, strayRequests, text } from './pages.js';
import { useGallery } from './support.js';

const gallery = useGallery();

test('a pasted shader runs on both backends, shows its error at its line, and gives its WGSL', async () => {
  const page = await gallery.browser.open(`${gallery.url}paste.html?sample=three&backend=webgpu&time=2`, {
    width: 352,
    height: 900,
  });
  const { playwright } = page;
  async function paste(source: string) {
    await playwright.getByRole('textbox', { name: 'shader.fs' }).press('ControlOrMeta+A');
    await playwright.keyboard.insertText(source);
  }
  const corners = async (backend: string) => {
    const picture = await page.readCanvas(`canvas[data-backend=${backend}]`);
    return [at(picture, -0.9, 0.9), at(picture, 0.9, -0.9)];
  };
  await text(page, '#edit-status').toBe('Running as three.js.');

  // The sample's picture covers the view, with its sky above its teal hills.
  await playwright.getByLabel('Start from a sample').selectOption('libretro');
  await text(page, '#edit-status').toBe('Running as libretro.');
  const picture = await page.readCanvas('canvas[data-backend=webgpu]');
  const isTeal = ([red, green]: readonly number[]) => green > 3 * red;
  expect([at(picture, -0.6, 0.85), at(picture, -0.6, -0.7)].map(isTeal)).toEqual([false, true]);

  const source = `void mainImage(out vec4 color, vec2 pixel) {
color = vec4(step(0.5, pixel / iResolution.xy), 0.1 * iTime, 1.0); }`;
  await paste(source);
  await text(page, '#edit-status').toBe('Running as Shadertoy.');
  await choose(page, 'Side by side');
  await text(page, '#status').toMatch(/^Running on WebGL2 and WebGPU/);
  const expected = [
    [0, 255, 51],
    [255, 0, 51],
  ];
  expect([await corners('webgl2'), await corners('webgpu')]).toEqual([expected, expected]);

  await playwright.context().grantPermissions(['clipboard-read']);
  await playwright.getByRole('button', { name: 'Copy the WGSL' }).click();
  await expect
    .poll(() => playwright.evaluate(() => navigator.clipboard.readText()), patiently)
    .toMatch(/bp_targetHeight[^]*\nfn vertexMain[^]*\nfn mainImage[^]*\nfn fragmentMain/);

  await paste(source.replace('iTime', 'iTiem'));
  await text(page, '#problems').toMatch(/^shader.fs:2:55 error: 'iTiem' is not declared/);
  await text(page, '.cm-lintRange-error').toBe('iTiem');
  expect(await corners('webgpu')).toEqual(expected);
  expect([...page.errors, ...strayRequests(page)]).toEqual([]);
});
