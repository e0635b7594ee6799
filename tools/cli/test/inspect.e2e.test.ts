import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

const files = {
  'a.obj': 'mtllib a.mtl\nv 0 0 0\nv 2 0 0\nv 2 1 0\nv 0 1 0\nusemtl old \x1b[31mpaint\nf 1 2 3 4\nl 1 3\n',
  'a.mtl': 'newmtl old \x1b[31mpaint\nmap_Kd gone.png\n',
  'lit.vert': `#version 330
    layout(location = 2) in vec3 position;
    layout(std140) uniform Camera { float near; mat4 view; };
    out vec2 uv;
    void main() { uv = position.xy; gl_Position = view * vec4(position, near); }`,
  'lit.frag': `#version 330
    uniform sampler2D albedo; uniform vec2 gain = vec2(1.0, 2.0);
    in vec2 uv; out vec4 color;
    void main() { color = texture(albedo, uv * gain); }`,
  'bad.frag': '#version 330\nout vec4 color;\nvoid main() { color = missing; }\n',
  'bad.stl': 'solid\nfacet',
};

test('a mesh as JSON, with warnings kept off stdout', () => {
  const { status, stdout, stderr } = workspace(files).run('inspect a.obj --format json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    ...{ triangles: 2, lines: 1, points: 0, vertices: 4, surfaceArea: 2 },
    bounds: { min: [0, 0, 0], max: [2, 1, 0] },
    materials: ['old \x1b[31mpaint'],
    animations: [],
  });
  expect(stderr).toContain('gone.png');
});

test('a mesh for people, with no control character from the file', () => {
  const { stdout } = workspace(files).run('inspect a.obj');
  expect(stdout).toMatch(/triangles +2\n.*bounds +\(0, 0, 0\) to \(2, 1, 0\).*materials +old \\x1b\[31mpaint/s);
});

test('a shader is described with the rest of its program', () => {
  const { run } = workspace(files);
  expect(JSON.parse(run('inspect lit.frag --format json').stdout)).toMatchObject({
    files: expect.arrayContaining(['lit.vert', 'lit.frag']),
    attributes: [{ name: 'position', type: 'vec3', location: 2 }],
    uniforms: [{ name: 'gain', type: 'vec2', initial: [1, 2] }],
    blocks: [
      {
        name: 'Camera',
        size: 80,
        members: [
          { name: 'near', offset: 0 },
          { type: 'mat4', offset: 16 },
        ],
      },
    ],
    samplers: [{ name: 'albedo', type: 'sampler2D' }],
    outputs: [{ name: 'color', location: 0 }],
  });
  expect(run('inspect lit.vert').stdout).toMatch(/block Camera \(80 bytes\)\n +float +near +offset 0/);
});

test('a vertex shader needs no partner', () => {
  for (const version of ['330', '300 es']) {
    const { run } = workspace({ 'a.vert': `#version ${version}\nin vec4 place; void main() { gl_Position = place; }` });
    expect(run('inspect a.vert').stdout).toBe('a.vert (vertex)\nattributes\n  vec4  place  location 0\n');
  }
});

test.each([
  ['bad.frag', 1, 'bad.frag:3:'],
  ['bad.stl', 1, 'bad.stl: line 2:'],
  ['none.obj', 2, 'no such file'],
  ['a.obj lit.frag', 2, 'one mesh'],
])('inspect %s exits %i', (line, status, message) => {
  expect(workspace(files).run(`inspect ${line}`)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
