import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CapturePage } from '@biprism/capture';
import { expect, test } from 'vitest';
import { about, at, background } from './ideas/support.js';
import { amber, canvasBackends, choose, downloaded, pageWidth, patiently, strayRequests, text } from './pages.js';
import { useGallery } from './support.js';

const gallery = useGallery();

/** Opens a file in the editor, and returns a function that types over its text. */
async function editor(page: CapturePage, name: string) {
  await page.playwright.locator('#source').scrollIntoViewIfNeeded();
  await page.playwright.getByRole('tab', { name }).click();
  const box = page.playwright.getByRole('textbox', { name });
  return async (source: string, status: string) => {
    await box.press('ControlOrMeta+A');
    await page.playwright.keyboard.insertText(source);
    await text(page, '#edit-status').toBe(status);
  };
}

const sourceOf = (path: string) => readFileSync(join(import.meta.dirname, '../src', path), 'utf8');
const [running, failed] = ['Running your edit.', 'Showing the last good picture.'];

test('an error shows at its line and the picture stays, until it is repaired or reset', async () => {
  const page = await gallery.open('example=triangle&backend=webgpu&time=0');
  const middle = async () => at(await page.readCanvas(), 0, 0);
  const original = sourceOf('course/triangle/triangle.glsl');
  const line = original.split('\n').findIndex((one) => one.includes('vec4(color, 1.0)')) + 1;
  const type = await editor(page, 'triangle.glsl');
  await text(page, '.cm-content .token-keyword >> nth=0').toBe('in');
  expect(downloaded(page)).toEqual(['webgpu', 'editor']);

  await type(original.replace('(color,', '(color.bgr,'), running);
  expect(await middle()).toEqual(amber.toReversed());
  expect(downloaded(page)).toEqual(['webgpu', 'editor', 'compiler']);

  await type(original.replace('(color,', '(colour,'), failed);
  await text(page, '#problems').toMatch(new RegExp(`^triangle.glsl:${line}:20 error: 'colour' is not declared`));
  await text(page, '.cm-lintRange-error').toBe('colour');
  expect(await middle()).toEqual(amber.toReversed());

  // This compiles, but main.ts still sets the old name.
  await type(original.replaceAll(/\bcolor\b/g, 'tint'), failed);
  await text(page, '#problems').toMatch(/^It compiles, but the example cannot run with it\..*no uniform "color"/);
  expect([await middle(), await canvasBackends(page)]).toEqual([amber.toReversed(), ['webgpu']]);
  await choose(page, 'WebGL2');
  await text(page, '#status').toMatch(/^Running on WebGL2/);
  expect(await middle()).toEqual(amber.toReversed());

  const include = '#include "@biprism/scene/glsl/srgb.glsl"\nuniform';
  await type(original.replace('uniform', include).replace('(color,', '(linearToSrgb(color),'), running);
  expect(await middle()).toEqual(
    about(
      [1, 0.6, 0.2].map((light) => 255 * (1.055 * light ** (1 / 2.4) - 0.055)),
      1,
    ),
  );
  expect(await page.playwright.innerText('#problems')).toBe('');
  await page.playwright.getByRole('tab', { name: 'GLSL', exact: true }).press('ArrowRight');
  await text(page, '.cm-content').toMatch(/^\/\/ triangle.glsl: vertex stage\s+struct/);
  await page.playwright.keyboard.press('End');
  await text(page, '.cm-content').toMatch(/^\/\/ triangle.glsl: vertex stage\s+#version 300 es/);

  await page.playwright.getByRole('button', { name: 'Reset' }).click();
  await expect.poll(middle, patiently).toEqual(amber);
  expect([page.errors, strayRequests(page), await pageWidth(page)]).toEqual([[], [], 352]);
});

test('an included file reaches both pictures, and so does a new geometry stage', async () => {
  const page = await gallery.open('example=depth-test&backend=both&time=2');
  const colours = (x: number, y: number) =>
    Promise.all(['webgl2', 'webgpu'].map(async (name) => at(await page.readCanvas(`[data-backend=${name}]`), x, y)));
  const typeFacet = await editor(page, 'facet.glsl');
  await typeFacet('vec3 shadeFacet(vec3 color, vec3 place) { return vec3(0.0, 1.0, 0.0); }', running);
  expect(await colours(0, 0)).toEqual([
    [0, 255, 0],
    [0, 255, 0],
  ]);
  expect(await colours(-0.9, -0.9)).toEqual([about(background, 1), about(background, 1)]);

  // Each triangle becomes one that fills the bottom left corner.
  const geometry = `#pragma stage geometry
layout(triangles) in; layout(triangle_strip, max_vertices = 3) out; out vec3 surface;
void main() { for (int i = 0; i < 3; i++) {
  surface = vec3(0.0); gl_Position = vec4(vec2(i == 1, i == 2) * 0.5 - 1.0, 0.0, 1.0); EmitVertex(); } }
#pragma stage fragment`;
  const typeWedge = await editor(page, 'wedge.glsl');
  await typeWedge(sourceOf('shared/wedge.glsl').replace('#pragma stage fragment', geometry), running);
  expect(await colours(-0.9, -0.9)).toEqual([
    [0, 255, 0],
    [0, 255, 0],
  ]);
  expect(await colours(0, 0)).toEqual([about(background, 1), about(background, 1)]);
  expect(page.errors).toEqual([]);
});
