import { launchBrowser, pixelAt, serve, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import type { Project } from './user.js';

const [width, height] = [160, 120];

/** Opens a page on each backend. The pages ask for it by name, so they fail without it. */
export async function picturesAt(url: string, backends = ['webgl2', 'webgpu']) {
  const pictures: RgbaImage[] = [];
  const browser = await launchBrowser();
  try {
    for (const backend of backends) {
      const page = await browser.open(`${url}?backend=${backend}`, { width, height });
      await page.waitUntilReady();
      pictures.push(await page.readCanvas());
      expect(page.errors).toEqual([]);
      await page.close();
    }
  } finally {
    await browser.close();
  }
  return pictures;
}

export async function picturesOf(folder: string, backends?: string[]) {
  const site = await serve(folder);
  return picturesAt(site.url, backends).finally(() => site.close());
}

export function expectColor(picture: RgbaImage, x: number, y: number, color: number[]) {
  const got = pixelAt(picture, x, y);
  const error = Math.max(...color.map((value, index) => Math.abs(got[index] - 255 * value)));
  expect(error, `(${x}, ${y}) is ${got}, and should be 255 × ${color}`).toBeLessThan(2);
}

/** The row of the point (0, y, z), from the camera at (0, 3, 4) that looks along (0, −2.5, −4). */
function rowOf(y: number, z: number) {
  const slope = (4 * (y - 3) - 2.5 * (z - 4)) / (-2.5 * (y - 3) - 4 * (z - 4));
  return Math.floor((height / 2) * (1 - slope / Math.tan(Math.PI / 8)));
}

/** A level face gets the ambient 0.15, and two thirds of the sun's 0.9, however the crate has turned. */
const level = (albedo: number[]) => albedo.map((value) => 1.055 * (0.75 * value) ** (1 / 2.4) - 0.055);

export function expectStarterScene(picture: RgbaImage) {
  expectColor(picture, width / 2, rowOf(1, 0), level([1, 0.4, 0.08]));
  expectColor(picture, width / 2, rowOf(0, 1.2), level([0.1, 0.14, 0.2]));
  expectColor(picture, 0, 0, [0.07, 0.08, 0.11]);
}

/** Takes what `biprism init` wrote through install, check, build and pixels. */
export async function expectWorkingApp(app: Project) {
  await app.npm('install');
  await app.run('npm run check');
  await app.run('npm run build');
  (await picturesOf(app.path('dist'))).forEach(expectStarterScene);

  const main = app.read('src/main.ts');
  app.write('src/main.ts', main.replace('paint:', 'pain:'));
  await expect(app.run('npm run check')).rejects.toThrow(/main\.ts.*error.*'pain'/s);
  app.write('src/main.ts', main);
}
