import { compareImages, pixelAt, type RgbaImage } from '@biprism/capture';
import { expect, test } from 'vitest';
import { backends, examples, useGallery } from './support.js';

const open = useGallery();
const background = [18, 23, 33, 255] as const;

/** The colour at a point in clip space. */
const at = (image: RgbaImage, x: number, y: number) =>
  pixelAt(image, Math.floor(((1 + x) / 2) * image.width), Math.floor(((1 - y) / 2) * image.height)).slice(0, 3);

const about = (color: readonly number[], tolerance: number) =>
  color
    .slice(0, 3)
    .map((value) => expect.toSatisfy((got: number) => Math.abs(got - value) <= tolerance, `about ${value}`));

/** Which of the wedges' colours a pixel has, however it is lit. */
function hue(pixel: number[]): string {
  const hues = { amber: [1, 0.62, 0.2], teal: [0.1, 0.78, 0.76], rose: [1, 0.36, 0.46], blue: [0.42, 0.56, 1] };
  const matches = (color: number[]) =>
    color.every((value, i) => Math.abs(value / Math.max(...color) - pixel[i] / Math.max(...pixel)) < 0.03);
  return Object.entries(hues).find(([, color]) => matches(color) && Math.max(...pixel) > 60)?.[0] ?? pixel.join();
}

/** The left arm, the middle and the upper arm of the two wedges. */
const cross = (image: RgbaImage) => [at(image, -0.3, 0), at(image, 0, 0), at(image, 0, 0.5)].map(hue);

type Idea = (image: RgbaImage, imageAt: (time: number) => Promise<RgbaImage>) => void | Promise<void>;

const ideas: Record<string, Idea> = {
  triangle(image) {
    // Half way up, the triangle reaches from −0.25 to 0.25.
    for (const x of [-0.24, 0.24]) expect(at(image, x, 0)).toEqual([255, 153, 51]);
    for (const x of [-0.26, 0.26]) expect(at(image, x, 0)).toEqual(about(background, 1));
    expect(at(image, 0.45, -0.65)).toEqual([255, 153, 51]);
  },
  'vertex-colors'(image) {
    for (const [r, g, b] of [
      [1 / 3, 1 / 3, 1 / 3],
      [0.7, 0.2, 0.1],
      [0.1, 0.3, 0.6],
    ]) {
      const expected = [r, g, b].map((weight) => 255 * weight ** (1 / 2.2));
      expect(at(image, (g - r) / 2, 0.7 * (b - r - g))).toEqual(about(expected, 3));
    }
  },
  overlap: (image) => expect(cross(image)).toEqual(['amber', 'teal', 'teal']),
  'depth-test': (image) => expect(cross(image)).toEqual(['amber', 'amber', 'teal']),
  'base-vertex': (image) => expect(cross(image)).toEqual(['rose', 'rose', 'blue']),
  async 'lit-world'(image, imageAt) {
    // Half a turn later the camera is opposite. The lamp stays in the middle, and the sunlit side changes hands.
    const opposite = await imageAt(time + Math.PI / 0.15);
    const lamp = [5, 2.6, 0.8].map((light) => 255 * (1 - Math.exp(-1.2 * light)) ** (1 / 2.2));
    const sideContrast = (picture: RgbaImage) => at(picture, -0.17, 0.28)[0] - at(picture, 0.17, 0.28)[0];
    for (const picture of [image, opposite]) expect(at(picture, 0, 0)).toEqual(about(lamp, 3));
    expect(sideContrast(image)).toBeGreaterThan(40);
    expect(sideContrast(opposite)).toBeLessThan(-40);
  },
};

const time = 0;

test('every example has an idea to check', () => {
  expect(examples.map(({ id }) => id).sort()).toEqual(Object.keys(ideas).sort());
});

test.each(examples)('$id shows its idea, alike on both backends', async ({ id, title }) => {
  const images = [];
  for (const backend of backends) {
    const imageAt = async (seconds: number) => {
      const page = await open(`example=${id}&backend=${backend}&time=${seconds}`);
      await page.waitUntilReady();
      expect(await page.playwright.getAttribute('canvas', 'data-backend')).toBe(backend);
      expect(await page.playwright.textContent('h1')).toBe(title);
      const image = await page.readCanvas();
      expect([...page.errors, ...page.warnings]).toEqual([]);
      await page.close();
      return image;
    };
    images.push(await imageAt(time));
    await ideas[id](images.at(-1)!, imageAt);
  }
  const { drawn, share } = compareImages(images[0], images[1], { background });
  expect(drawn).toBeGreaterThan(20_000);
  expect(share).toBeLessThanOrEqual(0.01);
});
