import { readFileSync } from 'node:fs';
import { compareImages, encodePng, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { pinhole } from './optics.js';
import { background, type Idea, type Stage } from './support.js';

async function open(stage: Stage, files: Record<string, string | Uint8Array>): Promise<RgbaImage> {
  const { playwright } = stage.page;
  const chosen = Object.entries(files).map(([name, data]) => ({ name, mimeType: '', buffer: Buffer.from(data) }));
  await playwright.setInputFiles('#controls input[type=file]', chosen);
  await playwright.waitForFunction(() => !document.querySelector('#controls [aria-busy]'));
  return stage.set({});
}

/** It takes points in radii of the model, from its middle. */
const see = pinhole([1.4, 0.9, 2.8], [0, -0.15, 0], Math.PI / 4);
const unlike = (a: RgbaImage, b: RgbaImage) => compareImages(a, b, { background }).share;

/** The red, green or blue that outshines the other two. */
function strongest(color: number[]): string {
  return ['red', 'green', 'blue'].find((_, i) => 2 * color[i] > 40 + color[0] + color[1] + color[2]) ?? 'none';
}

// A tiny square, far from the origin. Its image is red above and blue below.
const sign = `mtllib sign.mtl
v 40 0 0\nv 40.01 0 0\nv 40.01 0.01 0\nv 40 0.01 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
usemtl paint\nf 1/1 2/2 3/3 4/4`;
const paint = 'newmtl paint\nKd 1 1 1\nmap_Kd flag.png\nmap_Ke lost.png';
const flag = { width: 1, height: 2, data: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) };

export default {
  async 'your-own'(image, stage) {
    const triangles = 2 * (3 * 96 * 12 + 128 * 16);
    expect(await stage.readout('Model')).toContain(`gyroscope: ${triangles.toLocaleString('en')} triangles`);
    expect(unlike(image, await stage.press('Next clip'))).toBeGreaterThan(0.5);
    expect(await stage.readout('Clip')).toBe('2 of 2: Spin, 5.00 s');

    const { playwright } = stage.page;
    const [download] = await Promise.all([playwright.waitForEvent('download'), stage.press('Download packed')]);
    const glb = readFileSync(await download.path());
    expect(download.suggestedFilename()).toBe('gyroscope.packed.glb');
    expect(await stage.readout('Packed')).toContain(`${glb.length.toLocaleString('en')} bytes`);
    // Its indices alone took 6 bytes a triangle.
    expect(glb.length).toBeLessThan(6 * triangles);

    const square = await open(stage, { 'flag.png': await encodePng(flag), 'sign.mtl': paint, 'Sign.OBJ': sign });
    expect(await stage.readout('Model')).toBe('Sign.OBJ: 2 triangles, 4 vertices, 1 material, 1 image');
    expect(await stage.readout('Warnings')).toContain('lost.png');
    // It is 1.41 radii tall, and stands on the floor. Behind it lies its shadow.
    const spots = [0.85, 0.35, -0.35, -0.85].map((y) => see(square, [0, y, 0]));
    expect(spots.map(strongest)).toEqual(['none', 'red', 'blue', 'none']);
    const [shaded, lit] = [
      [0.75, -0.71, -0.3],
      [0.75, -0.71, 0.3],
    ].map((point) => see(square, point)[1]);
    expect(shaded).toBeLessThan(0.85 * lit);

    expect(unlike(square, await open(stage, { 'bad.obj': 'v 0 0 0\nf 1 2 9' }))).toBe(0);
    expect(await playwright.textContent('#panel-problem')).toMatch(/^bad.obj: line 2: /);

    // The packed file comes back with its colours and clips, in the same pose.
    expect(unlike(image, await open(stage, { 'back.glb': glb }))).toBeLessThan(0.03);
    expect(await stage.readout('Clip')).toBe('1 of 2: Tumble, 14.00 s');
    await playwright.press('[tabindex]:has(> canvas)', 'ArrowLeft');
    expect(unlike(image, await stage.set({}))).toBeGreaterThan(0.2);
  },
} satisfies Record<string, Idea>;
