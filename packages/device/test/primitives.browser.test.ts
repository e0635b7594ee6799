// The conventions for primitives, flat varyings, points and base vertex.
import { expect } from 'vitest';
import { expectClose, onBoth, paint } from './harness.js';

/** Positions are in pixels of a square target. */
const pixels = (size, extra = '', body = '') =>
  `in vec2 position; ${extra} void main() { gl_Position = vec4(position / ${size}.0 * 2 - 1, 0, 1); ${body} }`;
const flatId = (size) => [
  pixels(size, 'flat out int id;', 'id = gl_VertexID;'),
  'flat in int id; void main() { color = vec4(id, gl_FrontFacing, 0, 1); }',
];
const channel = (values, index) => values.filter((_, i) => i % 4 === index);
const indexTypes = [Uint8Array, Uint16Array, Uint32Array];
const positions = (gpu, values) => gpu.floats({ position: 'float32x2' }, values);

// Two squares of 4 × 4 pixels, bottom-left and top-right, each in strip order.
const squares = [0, 0, 2, 0, 0, 2, 2, 2, 2, 2, 4, 2, 2, 4, 4, 4];
const bothSquares = ['..WW', '..WW', 'WW..', 'WW..'];

onBoth('triangles, strips and fans keep their winding, with any index size and restart index', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(4), paint, { cull: 'back' });
  const vertices = positions(gpu, squares);
  for (const Type of indexTypes) {
    for (const restart of [256 ** Type.BYTES_PER_ELEMENT - 1, 9]) {
      const lists = {
        triangles: [0, 1, 2, 2, 1, 3, 0, restart, 4, 5, 6, 6, 5, 7],
        'triangle-strip': [0, 1, 2, 3, restart, 4, 5, 6, 7],
        'triangle-fan': [0, 1, 3, 2, restart, restart, 4, 5, 7, 6],
      };
      for (const [primitive, list] of Object.entries(lists)) {
        const indices = gpu.device.createIndexBuffer({ data: new Type(list) });
        const picture = await gpu.sketch(4, 4, { pipeline, vertices, indices, primitive, restart });
        expect([Type.name, restart, primitive, picture]).toEqual([Type.name, restart, primitive, bothSquares]);
      }
    }
  }
});

onBoth('a fan without indices starts at its first vertex', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(4), paint, { cull: 'back' });
  const vertices = positions(gpu, [9, 9, 1, 1, 3, 1, 3, 3, 1, 3, 0, 0]);
  const draw = { pipeline, vertices, primitive: 'triangle-fan', first: 1, count: 4 };
  expect(await gpu.sketch(4, 4, draw)).toEqual(['....', '.WW.', '.WW.', '....']);
});

onBoth('without restart, the largest index is a vertex like any other', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(2), paint);
  for (const Type of [Uint8Array, Uint16Array]) {
    const largest = 256 ** Type.BYTES_PER_ELEMENT - 1;
    const data = new Float32Array(2 * (largest + 1));
    data.set([0, 0, 2, 0, 0, 2]);
    data.set([2, 2], 2 * largest);
    const indices = gpu.device.createIndexBuffer({ data: new Type([0, 1, 2, largest]) });
    const draw = { pipeline, vertices: positions(gpu, data), indices, primitive: 'triangle-strip' };
    expect(await gpu.sketch(2, 2, draw)).toEqual(['WW', 'WW']);
  }
});

onBoth('lines, strips and loops join the right vertices', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(5), paint);
  const vertices = positions(gpu, [0.5, 0.5, 4.5, 0.5, 4.5, 4.5, 0.5, 4.5]);
  const indices = gpu.device.createIndexBuffer({ data: new Uint8Array([0, 1, 2, 3]) });
  // The middles of the bottom, right, top and left sides. The pixels at a line's ends are the driver's choice.
  const sides = ([top, , middle, , bottom]) => bottom[2] + middle[4] + top[2] + middle[0] + middle[2];
  for (const [primitive, expected] of Object.entries({ lines: 'W.W..', 'line-strip': 'WWW..', 'line-loop': 'WWWW.' })) {
    expect(sides(await gpu.sketch(5, 5, { pipeline, vertices, primitive }))).toBe(expected);
    expect(sides(await gpu.sketch(5, 5, { pipeline, vertices, primitive, indices }))).toBe(expected);
  }
});

onBoth('the last vertex provokes in triangles', async (gpu) => {
  const pipeline = await gpu.pipeline(...flatId(4));
  const vertices = positions(gpu, [0, 0, 4, 0, 0, 4, 4, 4, 0, 4]);
  // The bottom-left and top-right pixels, or for fans the bottom-right and top-left.
  const ids = async (draw, at = [0, 15]) => {
    const values = await gpu.values(4, 4, { pipeline, vertices, ...draw });
    return at.map((pixel) => values.slice(pixel * 4, pixel * 4 + 2));
  };
  const indexed = (list) => gpu.device.createIndexBuffer({ data: new Uint16Array(list) });
  const front = (...list) => list.map((id) => [id, 1]);
  expect(await ids({ count: 3 }, [0])).toEqual(front(2));
  expect(await ids({ indices: indexed([1, 2, 0, 3, 2, 1]) })).toEqual(front(0, 1));
  expect(await ids({ primitive: 'triangle-strip', count: 4 })).toEqual(front(2, 3));
  expect(await ids({ primitive: 'triangle-strip', indices: indexed([3, 2, 1, 0]) })).toEqual(front(0, 1));
  expect(await ids({ primitive: 'triangle-fan', indices: indexed([0, 1, 3, 4]) }, [3, 12])).toEqual(front(3, 4));
  expect(await ids({ primitive: 'triangle-fan', first: 1, count: 3 }, [15])).toEqual([[3, 0]]);
});

onBoth('the last vertex provokes in lines', async (gpu) => {
  const pipeline = await gpu.pipeline(...flatId(5));
  const vertices = positions(gpu, [0.5, 0.5, 4.5, 0.5, 4.5, 4.5, 0.5, 4.5]);
  const sides = async (primitive) => {
    const ids = channel(await gpu.values(5, 5, { pipeline, vertices, primitive }, { color: [-1, 0, 0, 0] }), 0);
    return [ids[2], ids[14], ids[22], ids[10]];
  };
  expect(await sides('lines')).toEqual([1, -1, 3, -1]);
  expect(await sides('line-strip')).toEqual([1, 2, 3, -1]);
  expect(await sides('line-loop')).toEqual([1, 2, 3, 0]);
});

onBoth('a point is one pixel where gl_PointSize is unwritten', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(3), paint);
  const vertices = positions(gpu, [0.5, 2.5, 1.5, 0.5]);
  expect(await gpu.sketch(3, 3, { pipeline, vertices, primitive: 'points' })).toEqual(['W..', '...', '.W.']);
});

onBoth('points take gl_PointSize, face the front, and are never culled', async (gpu) => {
  const vertex = pixels(6, 'in float size;', 'gl_PointSize = size;');
  const fragment = 'void main() { color = vec4(0, gl_FrontFacing, 0, 1); }';
  const vertices = gpu.floats({ position: 'float32x2', size: 'float32' }, [3, 3, 6, 1.5, 1.5, 3, 5, 5, 2]);
  const indices = gpu.device.createIndexBuffer({ data: new Uint8Array([1, 255, 0]) });
  const expected = ['....GG', '....GG', '......', 'GGG...', 'GGG...', 'GGG...'];
  for (const state of [{ cull: 'front' }, { cull: 'back', frontFace: 'cw' }]) {
    const draw = { pipeline: await gpu.pipeline(vertex, fragment, state), vertices, primitive: 'points' };
    expect(await gpu.sketch(6, 6, { ...draw, first: 1 })).toEqual(expected);
    expect(await gpu.sketch(6, 6, { ...draw, indices, baseVertex: 1, restart: 255 })).toEqual(expected);
  }
});

onBoth('gl_PointCoord starts at the top-left, and points keep their vertex and instance numbers', async (gpu) => {
  const pipeline = await gpu.pipeline(
    `flat out ivec2 ids;
    void main() { ids = ivec2(gl_VertexID, gl_InstanceID); gl_PointSize = 2; gl_Position = vec4(0, 0, 0, 3); }`,
    'flat in ivec2 ids; void main() { color = vec4(gl_PointCoord, ids); }',
  );
  const values = await gpu.values(2, 2, { pipeline, primitive: 'points', first: 7, count: 1, instances: 3 });
  expectClose(values, [0.25, 0.75, 7, 2, 0.75, 0.75, 7, 2, 0.25, 0.25, 7, 2, 0.75, 0.25, 7, 2], 0.01);
});

onBoth('a wide point is dropped whole once its centre leaves the view', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(4, '', 'gl_PointSize = 3;'), paint);
  const vertices = positions(gpu, [0.5, 0.5, 4.5, 3.5]);
  expect(await gpu.sketch(4, 4, { pipeline, vertices, primitive: 'points' })).toEqual(['....', '....', 'WW..', 'WW..']);
});

onBoth('base vertex moves per-vertex attributes and gl_VertexID, but not per-instance ones', async (gpu) => {
  const pipeline = await gpu.pipeline(
    `in float value; in float perInstance; out vec3 seen;
    void main() { seen = vec3(value, gl_VertexID, perInstance); gl_Position = vec4(0, 0, 0, 1); }`,
    'in vec3 seen; void main() { color = vec4(seen, 1); }',
  );
  const vertices = gpu.device.createVertexArray({
    streams: [
      { layout: { value: 'float32' }, data: new Float32Array([10, 11, 12, 13, 14]) },
      { layout: { perInstance: 'float32' }, data: new Float32Array([50, 51, 52]), divisor: 1 },
    ],
  });
  const indices = gpu.device.createIndexBuffer({ data: new Uint16Array([0, 2]) });
  const draws = [2, 0, -1].map((baseVertex, x) => ({
    ...{ pipeline, vertices, indices, baseVertex },
    ...{ primitive: 'points', first: 1, viewport: [x, 0, 1, 1] },
  }));
  expect(await gpu.values(3, 1, draws)).toEqual([14, 4, 50, 1, 12, 2, 50, 1, 11, 1, 50, 1]);
});

onBoth('a rewritten index buffer draws its new indices, and earlier draws keep the old', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(4), paint);
  const vertices = positions(gpu, squares);
  for (const Type of indexTypes) {
    const indices = gpu.device.createIndexBuffer({ data: new Type([9, 0, 1, 2, 3]), usage: 'stream' });
    const draw = { pipeline, vertices, indices, first: 1, primitive: 'triangle-strip' };
    const picture = await gpu.sketch(4, 4, (pass) => {
      pass.draw(draw);
      indices.write(new Type([4, 5, 6, 7]), 1);
      pass.draw(draw);
    });
    expect(picture).toEqual(bothSquares);
  }
});

onBoth('many different ranges of one index buffer all draw, though their plans are evicted', async (gpu) => {
  const pipeline = await gpu.pipeline(pixels(2), 'void main() { color = vec4(1); }', { blend: { dst: 'one' } });
  const vertices = positions(gpu, [1, 1, 0, 0]);
  const indices = gpu.device.createIndexBuffer({ data: new Uint8Array(100) });
  const draws = Array.from({ length: 100 }, (_, i) => ({
    pipeline,
    vertices,
    indices,
    primitive: 'points',
    first: i % 64,
    count: (i % 36) + 1,
  }));
  // Half floats, which every GPU can blend, count up to 2048.
  expect((await gpu.values(1, 1, draws, {}, 'rgba16float'))[0]).toBe(666 + 666 + 406);
});
