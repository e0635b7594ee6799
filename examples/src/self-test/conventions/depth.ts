import type { Device, DrawOptions, RenderState } from '@biprism/device';
import fragCoord from '../shaders/frag-coord.glsl';
import paint from '../shaders/paint.glsl';
import { black, cover, green, shape, white, type Convention } from './convention.js';

/** A pixel for each depth. */
const inRow = (device: Device, depths: number[], state?: RenderState): DrawOptions[] =>
  depths.map((z, x) => ({ ...shape(device, paint, { corners: cover(z), state }), viewport: [x, 0, 1, 1] }));

const layer = (device: Device, z: number, color: number[]): DrawOptions =>
  shape(device, paint, { corners: cover(z), state: { depthTest: 'less' }, uniforms: { paint: color } });

export const depth: Convention[] = [
  {
    name: 'Clip depth runs from -w to w',
    expected: [[black, white, white, black]],
    draws: (device) => inRow(device, [-1.1, -0.9, 0.9, 1.1]),
  },
  {
    name: 'The nearer surface wins',
    expected: [[green]],
    draws: (device) => [
      layer(device, 0.5, [1, 0, 0, 1]),
      layer(device, -0.5, [0, 1, 0, 1]),
      layer(device, 0, [0, 0, 1, 1]),
    ],
  },
  {
    name: 'A depth range may be reversed',
    // A quarter of the way from 1 to 0.2.
    expected: [[[51, 51, 204, 255]]],
    tolerance: 1,
    draws: (device) => [shape(device, fragCoord, { corners: cover(-0.5), state: { depthRange: [1, 0.2] } })],
  },
  {
    name: 'Depth clamp keeps what would be clipped',
    needs: 'depth-clamp',
    expected: [[white, white]],
    draws: (device) => inRow(device, [-1.5, 1.5], { depthClamp: true }),
  },
];
