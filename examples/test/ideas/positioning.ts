import type { RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { at, hue, type Idea } from './support.js';

/** The left arm, the middle and the upper arm of the two wedges. */
const cross = (image: RgbaImage) => [at(image, -0.3, 0), at(image, 0, 0), at(image, 0, 0.5)].map(hue);

export default {
  overlap: (image) => expect(cross(image)).toEqual(['amber', 'teal', 'teal']),
  'depth-test': (image) => expect(cross(image)).toEqual(['amber', 'amber', 'teal']),
  'base-vertex': (image) => expect(cross(image)).toEqual(['rose', 'rose', 'blue']),
} satisfies Record<string, Idea>;
