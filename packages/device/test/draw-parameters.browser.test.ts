import { expect } from 'vitest';
import { commands } from 'vitest/browser';
import { onBoth } from './harness.js';

const vertex = (suffix: string) => `#version 450
  #extension GL_ARB_shader_draw_parameters : require
  flat out vec4 numbers;
  void main() {
    numbers = vec4(gl_BaseVertex${suffix}, gl_BaseInstance${suffix}, gl_VertexID, gl_InstanceID);
    gl_Position = vec4(0, 0, 0, 1);
    gl_PointSize = 1.0;
  }`;
const fragment = (name: string) => `#version 450
  flat in vec4 ${name}; out vec4 color; void main() { color = ${name}; }`;
const geometry = `#version 450
  layout(points) in; layout(points, max_vertices = 1) out; flat in vec4 numbers[]; flat out vec4 passed;
  void main() { passed = numbers[0]; gl_Position = gl_in[0].gl_Position; EmitVertex(); }`;

for (const [title, files] of Object.entries({
  'in a vertex stage': { 'a.vert': vertex(''), 'a.frag': fragment('numbers') },
  'before a geometry stage': { 'a.vert': vertex('ARB'), 'a.geom': geometry, 'a.frag': fragment('passed') },
})) {
  onBoth(`gl_BaseVertex and gl_BaseInstance are the draw's own, ${title}`, async ({ device, values }) => {
    const pipeline = device.createPipeline({ program: await commands.compileGlsl(files) });
    const indices = device.createIndexBuffer({ data: Uint16Array.of(7) });
    const draws = [
      { indices, baseVertex: 5, firstInstance: 3, instances: 2 },
      { indices, baseVertex: -4 },
      { indices, baseVertex: -6 },
      { first: 9, count: 1, firstInstance: 8 },
    ].map((draw, x) => ({ pipeline, primitive: 'points', viewport: [x, 0, 1, 1], ...draw }));
    expect(await values(4, 1, draws)).toEqual([5, 3, 12, 1, -4, 0, 3, 0, -6, 0, 1, 0, 0, 8, 9, 0]);
  });
}
