import type { Device, DrawOptions } from '@biprism/device';
import facing from '../shaders/facing.glsl';
import fragCoord from '../shaders/frag-coord.glsl';
import paint from '../shaders/paint.glsl';
import slope from '../shaders/slope.glsl';
import { black, cover, green, red, shape, white, type Convention } from './convention.js';

// prettier-ignore
const topLeft = (device: Device): DrawOptions[] => [shape(device, paint, { corners: [[-1, 0], [0.2, 0], [-1, 4]] })];
// Counter-clockwise on the left, clockwise on the right.
// prettier-ignore
const twoWays = [[-1, -1], [0, -1], [-0.5, 1], [0, -1], [0.5, 1], [1, -1]];

// prettier-ignore
export const orientation: Convention[] = [
  { name: '+y is up', expected: [[white, black], [black, black]], draws: topLeft },
  { name: 'The canvas shows the picture upright', target: 'canvas', expected: [[white, black], [black, black]], draws: topLeft },
  {
    name: 'gl_FragCoord starts at the bottom-left, and its w is 1/w',
    // 0.4 of 0.5 and of 1.5; the depth (0.6 + 1) / 2; and 1 / 5.
    expected: [[[51, 153, 204, 51]], [[51, 51, 204, 51]]],
    tolerance: 1,
    draws: (device) => [shape(device, fragCoord, { corners: cover(0.6, 5) })],
  },
  {
    name: 'dFdx points right, and dFdy up',
    // The one pixel spans 2 in clip space.
    expected: [[[51, 102, 0, 255]]],
    tolerance: 1,
    draws: (device) => [shape(device, slope)],
  },
  {
    name: 'The viewport and the scissor start at the bottom-left',
    expected: [[black, black, black], [black, white, black]],
    draws: (device) => [{ ...shape(device, paint), viewport: [1, 0, 2, 2], scissor: [0, 0, 2, 1] }],
  },
  {
    name: 'Counter-clockwise is the front',
    expected: [[green, red]],
    draws: (device) => [shape(device, facing, { corners: twoWays })],
  },
  {
    name: 'Culling drops the back',
    expected: [[green, black]],
    draws: (device) => [shape(device, facing, { corners: twoWays, state: { cull: 'back' } })],
  },
];
