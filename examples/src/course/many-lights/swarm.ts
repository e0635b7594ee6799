import { accents, linear, type Color } from '../../shared/palette.js';
import { seededRandom } from '../../shared/random.js';

export interface Firefly {
  readonly color: Color;
  placeAt(time: number): [number, number, number];
}

/** Each flies a small circle of its own. They spiral outwards, so that more of them cover more ground. */
export function swarm(count: number): Firefly[] {
  const random = seededRandom();
  return Array.from({ length: count }, (_, i) => {
    const [reach, height, pace, start] = [0.8 * Math.sqrt(i + 0.5), random(0.25, 0.55), random(-1, 1), random(0, 7)];
    const [x, z] = [reach * Math.cos(2.4 * i), reach * Math.sin(2.4 * i)];
    return {
      color: linear(accents[Math.floor(random(0, 4))]),
      placeAt: (time) => [x + 0.6 * Math.cos(start + pace * time), height, z + 0.6 * Math.sin(start + pace * time)],
    };
  });
}
