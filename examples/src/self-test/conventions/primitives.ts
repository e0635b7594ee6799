import type { Device, DrawOptions } from '@biprism/device';
import flat from '../shaders/flat.glsl';
import numbered from '../shaders/numbered.glsl';
import paint from '../shaders/paint.glsl';
import point from '../shaders/point.glsl';
import { black, blue, shape, white, type Convention } from './convention.js';

/** A triangle over the viewport, with a colour at each corner. Each takes four bytes, of which `format` reads some. */
function tinted(device: Device, format: 'unorm8x3' | 'unorm8x2', tints: number[]): DrawOptions[] {
  const streams = [
    { layout: { position: 'float32x2' }, data: Float32Array.of(-1, -1, 3, -1, -1, 3) },
    { layout: { tint: format }, data: new Uint8Array(tints) },
  ] as const;
  return [{ pipeline: device.createPipeline({ program: flat }), vertices: device.createVertexArray({ streams }) }];
}

/** Points along the middle row, whose red is `gl_VertexID` and whose green is `gl_InstanceID`. */
function dots(device: Device, places: number[], divisor: number): DrawOptions {
  const streams = [{ layout: { across: 'float32' }, data: new Float32Array(places), divisor }] as const;
  const pipeline = device.createPipeline({ program: numbered });
  return { pipeline, vertices: device.createVertexArray({ streams }), primitive: 'points' };
}

// prettier-ignore
export const primitives: Convention[] = [
  {
    name: 'The last vertex gives a flat value',
    expected: [[blue]],
    draws: (device) => tinted(device, 'unorm8x3', [255, 0, 0, 9, 0, 255, 0, 9, 0, 0, 255, 9]),
  },
  {
    name: 'Missing components of an attribute read 0 and 1',
    expected: [[[10, 20, 0, 255]]],
    draws: (device) => tinted(device, 'unorm8x2', [10, 20, 9, 9, 10, 20, 9, 9, 10, 20, 9, 9]),
  },
  {
    name: 'A point has its gl_PointSize, and gl_PointCoord starts at the top-left',
    expected: [
      [black, blue, [255, 0, 255, 255], black],
      [black, [0, 255, 255, 255], white, black],
    ],
    draws: (device) => [{ pipeline: device.createPipeline({ program: point }), primitive: 'points', count: 1 }],
  },
  {
    name: 'A fan turns about its first vertex',
    expected: [[white, white, white, white]],
    draws: (device) => [
      { ...shape(device, paint, { corners: [[-1, -1], [1, -1], [1, 1], [-1, 1]] }), primitive: 'triangle-fan' },
    ],
  },
  {
    name: 'A strip restarts at any 8-bit index',
    expected: [[white, black, white]],
    draws: (device) => [{
      ...shape(device, paint, { corners: [-1, -0.4, 0.4, 1].flatMap((x) => [[x, -1], [x, 1]]) }),
      indices: device.createIndexBuffer({ data: Uint8Array.of(0, 1, 2, 3, 9, 4, 5, 6, 7) }),
      primitive: 'triangle-strip',
      restart: 9,
    }],
  },
  {
    name: 'Instances step through their attributes, and count from 0',
    expected: [[[0, 1, 255, 255], [0, 0, 255, 255]]],
    draws: (device) => [{ ...dots(device, [9, 0.5, -0.5], 1), count: 1, instances: 2, firstInstance: 1 }],
  },
  {
    name: 'gl_VertexID includes the base vertex',
    expected: [[[2, 0, 255, 255], [3, 0, 255, 255]]],
    draws: (device) => [{
      ...dots(device, [9, 9, -0.5, 0.5], 0),
      indices: device.createIndexBuffer({ data: Uint16Array.of(0, 1) }),
      baseVertex: 2,
    }],
  },
];
