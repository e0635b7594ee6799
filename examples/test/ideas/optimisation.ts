import { compareImages, pixelAt, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { background, hue, type Idea, type Stage } from './support.js';

/** The numbers in a readout. */
const numbers = async (stage: Stage, label: string) =>
  ((await stage.readout(label)).match(/\d[\d,]*(\.\d+)?/g) ?? []).map((text) => Number(text.replaceAll(',', '')));

const unlike = (a: RgbaImage, b: RgbaImage) => compareImages(a, b, { background }).share;

function pixelsIn(image: RgbaImage, left: number, top: number, width: number, height: number): number[][] {
  return Array.from({ length: width * height }, (_, i) =>
    pixelAt(image, left + (i % width), top + Math.floor(i / width)),
  );
}

const statues = [-8, 0, 8]
  .flatMap((room) => [-2.8, -1.2, 1.2, 2.8].map((x) => room + x))
  .flatMap((x) => [-12, -4, 4, 12].flatMap((room) => [-2.4, 0.8].map((z) => ({ x, z: room + z }))));

/** The statues that the museum's map shows. It has 400 pixels for 34.5 units, and only they are strongly coloured. */
const onMap = (image: RgbaImage) =>
  statues.filter(({ x, z }) => {
    const [left, top] = [496 + (x * 400) / 34.5 - 3, 200 + (z * 400) / 34.5 - 3].map(Math.round);
    return pixelsIn(image, left, top, 6, 6).some(([r, g, b]) => Math.max(r, g, b) - Math.min(r, g, b) > 80);
  });

const isBackdrop = (image: RgbaImage, i: number) =>
  [0, 1, 2].every((part) => image.data[4 * i + part] === background[part]);

/** How many pixels are covered in one picture while bare in the other, along with all their neighbours. */
function strays(a: RgbaImage, b: RgbaImage): number {
  const bare = (image: RgbaImage, i: number) =>
    [-641, -640, -639, -1, 0, 1, 639, 640, 641].every((step) => isBackdrop(image, i + step));
  let count = 0;
  for (let i = 0; i < 640 * 400; i++) if (isBackdrop(a, i) !== isBackdrop(b, i) && (bare(a, i) || bare(b, i))) count++;
  return count;
}

export default {
  async instancing(image, stage) {
    const cost = async () => [...(await numbers(stage, 'Draws')), ...(await numbers(stage, 'State changes'))];
    // Three shapes in four textures. The program, the render state, the vertices and each texture are set once.
    expect(await cost()).toEqual([12, 3 + 4]);
    const triangles = await stage.readout('Triangles');
    // The GPU multiplies an instance's matrices, so an edge may round the other way.
    expect(unlike(image, await stage.set({ Instancing: false }))).toBeLessThan(0.001);
    expect(await cost()).toEqual([1200, 3 + 4]);

    expect(unlike(image, await stage.set({ 'Sort by state': false }))).toBeLessThan(0.001);
    const [draws, changes] = await cost();
    expect(draws).toBe(1200);
    // In a random order, three sweets in four have another texture than the last: 900, give or take 15.
    expect(Math.abs(changes - 900)).toBeLessThan(60);
    expect(await stage.readout('Triangles')).toBe(triangles);
  },

  async culling(image, stage) {
    const visitor = ({ data }: RgbaImage) =>
      Buffer.concat(Array.from({ length: 400 }, (_, row) => data.subarray(4 * 640 * row, 4 * (640 * row + 352))));
    const shown = async (picture: RgbaImage) => {
      expect(visitor(picture).equals(visitor(image))).toBe(true);
      const drawn = onMap(picture);
      expect(await numbers(stage, 'Culled')).toEqual([96 - drawn.length, 96]);
      return drawn;
    };
    const all = await shown(image);
    const portals = await shown(await stage.set({ 'Occlusion queries': false }));
    const frustum = await shown(await stage.set({ Portals: false }));
    expect(await shown(await stage.set({ Frustum: false }))).toEqual(statues);

    // The visitor stands at z = 15.3 and looks along −z. A statue reaches 0.55 from its middle, and its box 0.8.
    const outside = (slope: number, { x, z }: (typeof statues)[0]) =>
      (Math.abs(x) - slope * (15.3 - z)) / Math.hypot(1, slope);
    for (const [drawn, slope, rooms] of [
      [frustum, 0.88 * Math.tan(0.6), statues],
      // The first doorway, 1.65 to each side and 7.3 ahead, is all that shows of the row of rooms behind it.
      [portals, 1.65 / 7.3, statues.filter(({ z }) => z > 0 && z < 8)],
    ] as const) {
      for (const statue of rooms) {
        if (outside(slope, statue) < 0) expect(drawn).toContain(statue);
        if (outside(slope, statue) > 0.8) expect(drawn).not.toContain(statue);
      }
    }
    // This one is in the visitor's own room, behind its screen.
    const screened = { x: -2.8, z: 9.6 };
    expect(portals).toContainEqual(screened);
    expect(all).not.toContainEqual(screened);
  },

  async 'level-of-detail'(image, stage) {
    const names = ['Amber', 'Rose', 'Blue', 'Teal', 'Ivory'];
    const levels = await Promise.all(names.map((name) => numbers(stage, name)));
    expect(levels.map(([triangles]) => triangles)).toEqual([3840, 1920, 960, 480, 240]);
    const [drawn, full] = await numbers(stage, 'Triangles');
    expect(drawn).toBeLessThan(full / 3);

    // Up the picture is farther away, and the levels get coarser.
    const hues = Array.from({ length: 16_000 }, (_, i) =>
      hue(pixelAt(image, 4 * (i % 160), 4 * Math.floor(i / 160)).slice(0, 3)),
    );
    const middles = ['amber', 'rose', 'blue', 'teal']
      .map((name) => hues.flatMap((found, i) => (found === name ? [i] : [])))
      .map((places) => places[places.length >> 1]);
    expect(middles).not.toContain(undefined);
    expect(middles).toEqual([...middles].sort((a, b) => b - a));

    // The outlines stay within a pixel of the true ones, until the limit is raised.
    const exact = await stage.set({ 'Error in pixels': 0 });
    expect(await numbers(stage, 'Triangles')).toEqual([full, full]);
    expect(strays(image, exact)).toBeLessThan(20);
    expect(strays(await stage.set({ 'Error in pixels': 8 }), exact)).toBeGreaterThan(500);
  },

  async 'vertex-formats'(image, stage) {
    const vertices = 320 * 32;
    expect(await numbers(stage, '32-bit floats')).toEqual([24 * vertices, 0, 0]);
    // Rounding moves a value by at most half a step on each axis, and of so many some come close to that.
    const diagonal = Math.hypot(1.85, 1.78, 0.94);
    for (const [label, stride, positionSteps, normalSteps] of [
      ['16 and 10 bits', 12, 65535, 511],
      ['8 bits', 8, 255, 127],
    ] as const) {
      const [bytes, position, degrees] = await numbers(stage, label);
      expect(bytes).toBe(stride * vertices);
      for (const share of [
        position / (diagonal / 2 / positionSteps),
        (degrees * Math.PI) / 180 / (Math.sqrt(3) / 2 / normalSteps),
      ]) {
        expect(share).toBeGreaterThan(0.85);
        expect(share).toBeLessThan(1.05);
      }
    }

    // The share of a close-up that is lit otherwise than the floats' one. Each column is 212 pixels right of the last.
    const dents = (picture: RgbaImage, column: number) => {
      const [exact, packed] = [0, column].map((i) => pixelsIn(picture, 48 + 212 * i, 280, 120, 70));
      return exact.filter(([red], i) => Math.abs(packed[i][0] - red) > 4).length / exact.length;
    };
    expect(dents(image, 1)).toBeLessThan(0.01);
    expect(dents(image, 2)).toBeGreaterThan(0.2);
    expect(dents(await stage.set({ 'Light by': 'Stored normals' }), 2)).toBeLessThan(0.05);
  },

  async bottleneck(_, stage) {
    // A sphere of n segments has n × (n − 2) triangles.
    const triangles = (segments: number) => 64 * 62 + 300 * segments * (segments - 2);
    expect(await numbers(stage, 'Triangles')).toEqual([triangles(8)]);
    const loaded = await stage.set({ 'Segments of a moon': 12, Rounds: 1 });
    expect(await numbers(stage, 'Triangles')).toEqual([triangles(12)]);

    // Which stage is slowest is up to the machine. The verdict must follow from its evidence, whatever that is.
    expect(unlike(await stage.press('Find the bottleneck'), loaded)).toBe(0);
    const [, bound] = /^(\w+)-bound, in 100% of rounds$/.exec(await stage.readout('Verdict'))!;
    const reason = { fragment: 'Shading pixels', vertex: 'leaves the vertices', cpu: 'waits for the main thread' }[
      bound
    ];
    expect(await stage.readout('Evidence')).toMatch(
      new RegExp(`^A frame of 2 draws and ${triangles(12)} triangles takes .* with 2.0 times the pixels.*${reason}`),
    );
    expect(unlike(await stage.at(9), loaded)).toBeGreaterThan(0.1);
  },
} satisfies Record<string, Idea>;
