import { VertexLayout } from '@biprism/device';
import { expect } from 'vitest';
import { commands } from 'vitest/browser';
import { expectClose, onBoth } from './harness.js';

async function pipelineOf({ device }, vertex, geometry, fragment, state) {
  const sources = { 'g.vert': vertex, 'g.geom': geometry, 'g.frag': `out vec4 color; ${fragment}` };
  const given = Object.entries(sources).filter(([, source]) => source);
  const program = await commands.compileGlsl(
    Object.fromEntries(given.map(([path, text]) => [path, `#version 330\n${text}`])),
  );
  return device.createPipeline({ program, ...state });
}

const inPixels = 'in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }';
const emit = (size) => `void emit(vec2 p) { gl_Position = vec4(p / ${size}.0 * 2 - 1, 0, 1); EmitVertex(); }`;
const white = 'void main() { color = vec4(1); }';
const positions = (gpu, values) => gpu.floats({ position: 'float32x2' }, values);
const indexed = (gpu, list) => gpu.device.createIndexBuffer({ data: new Uint8Array(list) });

onBoth('points become front-facing strips, with blocks and gl_PrimitiveID', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    'in vec2 position; in float size; out Dot { vec2 at; float size; } dot; void main() { dot.at = position; dot.size = size; }',
    `layout(points) in; layout(triangle_strip, max_vertices = 4) out;
    in Dot { vec2 at; float size; } dots[]; out Shade { flat float green; };
    ${emit(4)}
    void main() {
      for (int i = 0; i < 4; i++) {
        green = dots[0].size - 1; gl_PrimitiveID = gl_PrimitiveIDIn;
        emit(dots[0].at + dots[0].size * vec2(i & 1, i >> 1));
      }
    }`,
    'in Shade { flat float green; }; void main() { color = vec4(gl_PrimitiveID == 0, green, 0, 1); }',
    { cull: 'back' },
  );
  const vertices = gpu.floats({ position: 'float32x2', size: 'float32' }, [9, 9, 9, 0, 0, 1, 2, 2, 2]);
  const draw = { pipeline, vertices, primitive: 'points' };
  expect(await gpu.sketch(4, 4, { ...draw, first: 1 })).toEqual(['..GG', '..GG', '....', 'R...']);
  expect(await gpu.sketch(4, 4, { ...draw, indices: indexed(gpu, [1, 0]), baseVertex: 1 })).toEqual([
    '..YY',
    '..YY',
    '....',
    '....',
  ]);
});

onBoth('EndPrimitive starts a new strip, and short strips and vertices past the limit draw nothing', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    'void main() {}',
    `layout(points) in; layout(triangle_strip, max_vertices = 13) out; uniform int skipped;
    ${emit(4)}
    void main() {
      emit(vec2(0, 4)); emit(vec2(4)); EndPrimitive();
      emit(vec2(0)); emit(vec2(0)); emit(vec2(0)); EndPrimitive();
      for (int x = 0; x < 4; x++) {
        if (x == skipped) continue;
        emit(vec2(x, x)); emit(vec2(x + 1, x)); emit(vec2(x, x + 1)); emit(vec2(x + 1, x + 1));
        EndPrimitive();
      }
    }`,
    white,
    { cull: 'back' },
  );
  pipeline.uniforms.set('skipped', 1);
  expect(await gpu.sketch(4, 4, { pipeline, primitive: 'points', count: 1 })).toEqual(['....', '..W.', '....', 'W...']);
});

onBoth("every primitive reaches the geometry stage in OpenGL's order", async (gpu) => {
  // Each shape lights one pixel, with its vertex numbers as the digits of a number.
  const shapes = async (input, draw) => {
    const pipeline = await pipelineOf(
      gpu,
      'out int id; void main() { id = gl_VertexID; }',
      `layout(${input}) in; layout(points, max_vertices = 1) out; in int id[]; flat out int digits;
      ${emit(4)}
      void main() {
        digits = 0;
        for (int i = 0; i < id.length(); i++) digits = digits * 10 + id[i];
        emit(vec2(gl_PrimitiveIDIn + 0.5, 2));
      }`,
      'flat in int digits; void main() { color = vec4(digits); }',
    );
    const values = await gpu.values(4, 1, { pipeline, ...draw });
    return values.filter((value, index) => index % 4 === 0 && value > 0);
  };
  const run = (primitive, count) => ({ primitive, first: 1, count });
  expect(await shapes('lines', run('lines', 5))).toEqual([12, 34]);
  expect(await shapes('lines', run('line-strip', 3))).toEqual([12, 23]);
  expect(await shapes('lines', run('line-loop', 3))).toEqual([12, 23, 31]);
  expect(await shapes('triangles', run('triangles', 6))).toEqual([123, 456]);
  expect(await shapes('triangles', run('triangle-strip', 5))).toEqual([123, 324, 345]);
  expect(await shapes('triangles', run('triangle-fan', 4))).toEqual([123, 134]);
  const indices = indexed(gpu, [7, 8, 9, 0, 4, 5, 6, 1]);
  expect(await shapes('triangles', { primitive: 'triangle-strip', indices, restart: 0 })).toEqual([789, 456, 651]);
  expect(await shapes('lines_adjacency', run('line-strip-adjacency', 5))).toEqual([1234, 2345]);
  expect(await shapes('triangles_adjacency', run('triangles-adjacency', 6))).toEqual([123456]);
  expect(await shapes('triangles_adjacency', run('triangle-strip-adjacency', 6))).toEqual([123654]);
  expect(await shapes('triangles_adjacency', run('triangle-strip-adjacency', 8))).toEqual([123754, 513678]);
});

onBoth('line strips come out, and their last vertex provokes', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    inPixels,
    `layout(triangles) in; layout(line_strip, max_vertices = 3) out; flat out vec3 shade;
    ${emit(5)}
    void main() { for (int i = 0; i < gl_in.length(); i++) { shade = mat3(1)[i]; emit(gl_in[i].gl_Position.xy); } }`,
    'flat in vec3 shade; void main() { color = vec4(shade, 1); }',
  );
  const rows = await gpu.sketch(5, 5, { pipeline, vertices: positions(gpu, [0.5, 0.5, 4.5, 0.5, 4.5, 4.5]) });
  expect(rows[4][2] + rows[2]).toBe('G....B');
});

onBoth('emitted points have a size, and both stages share a uniform and keep their own globals', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    'uniform float size = 2; float count = 1; void main() { count += size; gl_Position = vec4(count); }',
    `layout(lines) in; layout(points, max_vertices = 2) out; uniform float size = 2; float count = 1;
    ${emit(4)}
    void main() { gl_PointSize = size; emit(vec2(count)); gl_PointSize = size; emit(gl_in[1].gl_Position.xy); }`,
    white,
  );
  expect(await gpu.sketch(4, 4, { pipeline, primitive: 'lines', count: 2 })).toEqual(['..WW', '..WW', 'WW..', 'WW..']);
});

onBoth('a geometry program reads any format, instances, constants and fresh data', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    `in vec4 a; in ivec2 b; in float c; in vec4 d; in vec4 e; out Seen { vec4 v[3]; };
    void main() { v[0] = a; v[1] = vec4(b.y, c, d.x + d.w, gl_InstanceID); v[2] = e; }`,
    `layout(points) in; layout(points, max_vertices = 3) out; in Seen { vec4 v[3]; } from[]; out vec4 seen;
    ${emit(3)}
    void main() { for (int i = 0; i < 3; i++) { seen = from[0].v[i]; emit(vec2(i + 0.5, 1.5)); } }`,
    'in vec4 seen; void main() { color = seen; }',
  );
  const decode = { scale: [10], offset: [1] };
  const layout = new VertexLayout({ a: { format: 'unorm8x3', decode }, b: 'sint16x2', e: 'snorm10-10-10-2' });
  // Far enough in to need a second row of words.
  const buffer = gpu.device.createBuffer({ size: 2000 * layout.stride });
  const perInstance = { layout: { c: 'float16' }, data: Uint16Array.of(0, 0, 0, 0, 0xc000, 0), divisor: 1 };
  const vertices = gpu.device.createVertexArray({ streams: [{ layout, buffer }, perInstance], constants: { d: [5] } });
  const draw = { pipeline, vertices, primitive: 'points', first: 1999, instances: 2, firstInstance: 1 };
  for (const b of [-300, 7]) {
    buffer.write(layout.pack([{ a: [3, 1, 0.4], b: [0, b], e: [1, -1, 0, -1] }]), 1999 * layout.stride);
    expectClose(await gpu.values(3, 1, draw), [3, 1, 0.4, 1, b, -2, 6, 1, 1, -1, 0, -1], 1e-5);
  }
});

onBoth('gl_PrimitiveID needs no geometry stage', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    'in vec2 position; flat out int id; void main() { id = gl_VertexID; gl_Position = vec4(position - 1, 0, 1); }',
    undefined,
    'flat in int id; void main() { color = vec4(gl_PrimitiveID, id, 0, 0); }',
  );
  const vertices = positions(gpu, [0, 0, 2, 0, 0, 2, 2, 2]);
  const values = await gpu.values(2, 2, { pipeline, vertices, primitive: 'triangle-strip' });
  expect([values.slice(0, 2), values.slice(12, 14)]).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

onBoth('a draw must give the geometry stage its kind of primitive', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    'void main() {}',
    'layout(lines) in; layout(points, max_vertices = 1) out; void main() {}',
    white,
  );
  await expect(gpu.sketch(1, 1, { pipeline, count: 3 })).rejects.toThrow(
    'cannot draw triangles, as its geometry stage takes lines',
  );
});
