import { compareImages, pixelAt, type RgbaImage } from '@biprism/capture';
import { flattenModel } from '@biprism/mesh';
import { mat4, vec3 } from 'gl-matrix';
import { expect } from 'vitest';
import { dinosaur } from '../../src/shared/dinosaur.js';
import { about, time, type Idea } from './support.js';

const edgesOf = (points: number[][]): number[] =>
  [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => points.reduce((best, at) => pick(best, at[axis]), points[0][axis])),
  );

/** Left, top, right and bottom of what is neither the blue-grey floor nor the backdrop. */
function drawnEdges(image: RgbaImage): number[] {
  const points = [];
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) {
      const [r, g, b] = pixelAt(image, x, y);
      if (g - r > 35 || r > b) points.push([x + 0.5, y + 0.5]);
    }
  }
  return edgesOf(points);
}

/** The same, of the dinosaur as the CPU poses it and the example's camera sees it. */
function posedEdges(clip: string, seconds: number): number[] {
  const toClip = mat4.perspective(mat4.create(), 0.55, 1.6, 0.1, 100);
  mat4.multiply(toClip, toClip, mat4.lookAt(mat4.create(), [0, 2.1, 5.2], [0, 1.1, 0], [0, 1, 0]));
  mat4.rotateY(toClip, mat4.translate(toClip, toClip, [0.15, 0, 0]), 1.1);
  const { data } = flattenModel(dinosaur(), { clip, time: seconds })[0].geometry.attributes.position;
  const points = Array.from({ length: data.length / 3 }, (_, vertex) => {
    const [x, y] = vec3.transformMat4([0, 0, 0], data.subarray(3 * vertex), toClip);
    return [320 * (1 + x), 200 * (1 - y)];
  });
  return edgesOf(points);
}

const near = (edges: number[]) => edges.flatMap((edge) => about([edge], 3));
const same = (a: RgbaImage, b: RgbaImage): boolean => Buffer.compare(a.data, b.data) === 0;

export default {
  async character(image, stage) {
    expect(drawnEdges(image)).toEqual(near(posedEdges('Walk', time - 1.125)));
    expect(Number(await stage.readout('Vertices skinned'))).toBeGreaterThan(1000);

    // The fade starts from the walk. Halfway, the head is between where the two clips would have it.
    expect(same(await stage.set({ 'Cross-fade': 0.4, Clip: 'Hop' }), image)).toBe(true);
    const [, top] = drawnEdges(await stage.at(time + 0.2));
    expect(top).toBeLessThan(posedEdges('Walk', time + 0.2 - 1.125)[1] - 15);
    expect(top).toBeGreaterThan(posedEdges('Hop', 0.2)[1] + 15);

    await stage.at(time + 1);
    const held = await stage.set({ Pause: true, Frame: 18 });
    expect(drawnEdges(held)).toEqual(near(posedEdges('Hop', (0.875 * 18) / 24)));
    expect(same(await stage.at(time + 1.3), held)).toBe(true);
    expect(await stage.readout('Vertices skinned')).toBe('0');
  },

  async crowd(image, stage) {
    // Some are out of sight, and one dispatch does the rest.
    const skinned = parseInt(await stage.readout('Skinned'));
    expect(skinned).toBeGreaterThan(60);
    expect(skinned).toBeLessThan(160);
    expect(await stage.readout('Dispatches')).toBe('1');

    // Nothing but their times differs between these two.
    const parade = await stage.set({ 'In step': true, Pause: true });
    expect(compareImages(image, parade).differing).toBeGreaterThan(5000);
    expect(same(await stage.at(time + 1), parade)).toBe(true);
    expect(await stage.readout('Skinned')).toBe('0 of 160');
  },
} satisfies Record<string, Idea>;
