import { existsSync, readFileSync } from 'node:fs';
import { encodePng, pixelAt, readPng } from '@biprism/capture';
import { expect, test } from 'vitest';
import { fragment, vertex, workspace } from './workspace.js';

type Files = Parameters<typeof workspace>[0];

/** Renders on both backends, which have to agree exactly, and gives rows of `r,g,b,a` from the top. */
async function render(files: Files, line: string) {
  const { run, path } = workspace(files);
  const { status, stdout, stderr } = run(`render ${line} --backend both -o out/a.png`);
  expect(status, stderr).toBe(0);
  const [image, other] = await Promise.all(['webgl2', 'webgpu'].map((name) => readPng(path(`out/a.${name}.png`))));
  expect(other).toEqual(image);
  const rows = Array.from({ length: image.height }, (_, y) =>
    Array.from({ length: image.width }, (_, x) => pixelAt(image, x, y).join()),
  );
  return { rows, stdout, stderr };
}

const [black, red, green, blue] = ['0,0,0,255', '255,0,0,255', '0,255,0,255', '0,0,255,255'];

test('a fragment shader alone fills the picture, upright and opaque', async () => {
  const shader = fragment('vec4(floor(gl_FragCoord.xy), iTime, 0.0)', 'uniform float iTime;');
  const { rows, stdout } = await render({ 'a.frag': shader }, 'a.frag --size 2x2 --time 0.2');
  expect(rows).toEqual([
    ['0,255,51,255', '255,255,51,255'],
    ['0,0,51,255', '255,0,51,255'],
  ]);
  expect(stdout).toMatch(/^out\/a\.webgl2\.png\nout\/a\.webgpu\.png\n.*0\.00% of drawn pixels \(0 of 4/);
});

test('uniforms are set by OpenGL’s names, and what is unset takes OpenGL’s default', async () => {
  const shader = `#version 330
    struct Light { vec3 color; };
    uniform Light lights[2];
    uniform float weights[3];
    uniform mat2 turn;
    uniform Named { vec3 tint; } named;
    uniform Plain { vec3 glow; vec3 forgotten; };
    uniform float preset = 0.4;
    uniform bool enabled;
    uniform sampler2D absent;
    uniform samplerCube sky;
    uniform sampler2DShadow shadow;
    out vec4 color;
    void main() {
      vec3 columns[7] = vec3[](
        lights[1].color + lights[0].color, vec3(weights[0], weights[1], weights[2]), vec3(turn[1], 0.0), named.tint,
        glow + forgotten, vec3(preset, enabled, texture(shadow, vec3(0.5))),
        texture(absent, vec2(0.5)).rga * texture(sky, vec3(1.0)).a);
      color = vec4(columns[int(gl_FragCoord.x)], 1.0);
    }`;
  const uniforms = {
    'lights[1].color': [1, 0, 0],
    weights: [0.2, 0.4, 0.6],
    turn: [0.2, 0.4, 0.6, 0.8],
    'Named.tint': [0, 1, 0],
    glow: [0, 0, 1],
    enabled: true,
  };
  const files = { 'a.frag': shader, 'u.json': Buffer.from(`\ufeff${JSON.stringify(uniforms)}`, 'utf16le') };
  const { rows, stderr } = await render(files, 'a.frag --uniforms u.json --size 7x1');
  expect(rows).toEqual([[red, '51,102,153,255', '153,204,0,255', green, blue, '102,255,0,255', blue]]);
  expect(stderr).toMatch(
    /zero: lights\[0\]\.color, forgotten\n.*initialisers: preset\n.*\(0, 0, 0, 1\): absent, sky, shadow/,
  );
});

test('images have their top row at v = 0, keep their colours, repeat and are filtered', async () => {
  const files = {
    'a.vert': `#version 330
      in vec2 aTexCoords;
      in vec3 aPos;
      out vec2 uv;
      void main() { gl_Position = vec4(aPos, 1.0); uv = aTexCoords; }`,
    'a.frag': `#version 330
      in vec2 uv;
      uniform sampler2D maps[2];
      uniform sampler3D volume;
      out vec4 color;
      void main() {
        vec4 columns[4] = vec4[](texture(maps[0], uv + 1.0), texture(maps[0], vec2(0.5)),
          texture(volume, vec3(uv, 0.5)), round(texture(maps[1], uv) * 25.5) / 25.5);
        color = columns[int(gl_FragCoord.x)];
      }`,
    'look/u.json': JSON.stringify({ 'maps[0]': 'two.png', 'maps[1]': 'flat.jpg', volume: ['two.png'] }),
    'look/two.png': encodePng({ width: 1, height: 2, data: Uint8Array.of(200, 100, 0, 0, 0, 0, 80, 255) }),
    'look/flat.jpg': readFileSync(`${import.meta.dirname}/fixtures/200-100-50.jpg`),
  };
  const { rows } = await render(files, 'a.vert a.frag --uniforms look/u.json --size 4x2');
  expect(rows).toEqual([
    ['0,0,80,255', '100,50,40,255', '0,0,80,255', '200,100,50,255'],
    ['200,100,0,255', '100,50,40,255', '200,100,0,255', '200,100,50,255'],
  ]);
});

test('a gltut mesh binds by index and draws every command, in order, with LESS and no culling', async () => {
  const quad = (left: number, right: number, z: number) =>
    [left, -1, z, right, -1, z, right, 1, z, left, 1, z].join(' ');
  const files = {
    'a.vert': `#version 330
      layout(location = 0) in vec4 normal;
      layout(location = 3) in vec4 position;
      layout(location = 4) in vec4 lacking;
      out vec3 shade;
      void main() { gl_Position = normal; shade = position.rgb * lacking.w + lacking.rgb; }`,
    'b.frag': fragment('vec4(shade, 1.0)', 'in vec3 shade;'),
    'mesh.xml': `<mesh xmlns="http://www.arcsynthesis.com/gltut/mesh">
      <attribute index="0" type="float" size="3">${quad(-1, 0, 0)} ${quad(-0.5, 0.5, 0)} ${quad(-1, -0.5, -0.5)}</attribute>
      <attribute index="3" type="norm-ubyte" size="3">
        ${'255 0 0 '.repeat(4)} ${'0 255 0 '.repeat(4)} ${'0 0 255 '.repeat(4)}
      </attribute>
      <arrays cmd="tri-fan" start="0" count="4"/>
      <indices cmd="tri-strip" type="ubyte" prim-restart="99">4 5 6 99 4 6 7</indices>
      <indices cmd="triangles" type="ushort">8 10 9 8 11 10</indices>
    </mesh>`,
  };
  const { rows, stderr } = await render(files, 'a.vert b.frag --mesh mesh.xml --size 4x1');
  expect(rows).toEqual([[blue, red, green, black]]);
  expect(stderr).toContain('nothing for "lacking" (location 4)');
});

test('a glTF scene is posed in world space, and binds by the usual names', async () => {
  // A quad half as wide as the picture, which its node puts on the left and the clip moves to the right.
  const floats = Float32Array.of(-0.5, -1, 0, 0.5, -1, 0, -0.5, 1, 0, 0.5, 1, 0, 0, 2, -0.5, 0, 0, 1.5, 0, 0);
  const accessor = (first: number, count: number, type: string) => ({
    bufferView: 0,
    byteOffset: first * 4,
    componentType: 5126,
    count,
    type,
  });
  const scene = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, translation: [-0.5, 0, 0] }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5 }] }],
    animations: [
      {
        name: 'slide',
        samplers: [{ input: 1, output: 2 }],
        channels: [{ sampler: 0, target: { node: 0, path: 'translation' } }],
      },
    ],
    accessors: [accessor(0, 4, 'VEC3'), accessor(12, 2, 'SCALAR'), accessor(14, 2, 'VEC3')],
    bufferViews: [{ buffer: 0, byteLength: floats.byteLength }],
    buffers: [{ uri: 'scene.bin', byteLength: floats.byteLength }],
  };
  const files = {
    'a.vert': `#version 330
      layout(location = 0) in vec3 a_normal;
      layout(location = 1) in vec4 aPos;
      out vec3 shade;
      void main() { gl_Position = aPos; shade = a_normal; }`,
    'a.frag': fragment('vec4(shade, 1.0)', 'in vec3 shade;'),
    'scene.gltf': JSON.stringify(scene),
    'scene.bin': new Uint8Array(floats.buffer),
  };
  const line = 'a.vert a.frag --mesh scene.gltf --size 4x1';
  expect((await render(files, line)).rows).toEqual([[blue, blue, black, black]]);
  expect((await render(files, `${line} --animation slide --time 1`)).rows).toEqual([[black, black, blue, blue]]);
  expect(workspace(files).run(`render ${line} --animation run --backend webgl2 -o a.png`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('It has 0 "slide"'),
  });
});

test('one backend writes the named file, with the same bytes each time', () => {
  const { run, path } = workspace({ 'a.frag': fragment('vec4(gl_FragCoord.xy / 512.0, 0.0, 1.0)') });
  for (const name of ['a.png', 'b.png']) {
    expect(run(`render a.frag --backend webgpu -o ${name}`)).toMatchObject({ status: 0, stdout: `${name}\n` });
  }
  expect(readFileSync(path('a.png')).equals(readFileSync(path('b.png')))).toBe(true);
  expect(readFileSync(path('a.png')).readUInt32BE(16)).toBe(512);
});

test('mistakes are named, exit with 1 or 2, and write nothing', () => {
  const { run, path, env } = workspace({
    'a.vert': vertex,
    'a.frag': fragment('lightPos * texture(map, vec2(0.0))', 'uniform vec4 lightPos; uniform sampler2D map;'),
    'broken.frag': fragment('absent'),
    'names.json': '{\n  "lightPoss": 1,\n  "lightPos": [1, 2],\n  "map": "no.png"\n}',
    'syntax.json': '{\n  "lightPos": [1 2]\n}',
    'image.json': '{ "map": "a.vert" }',
    'cut.xml': '<mesh>',
  });
  const cases: [string, number, RegExp][] = [
    ['broken.frag', 1, /broken\.frag:4:23/],
    [
      'a.frag --uniforms names.json',
      1,
      /names\.json:2:3: .*Did you mean "lightPos"[^]*:3:3: .*4 numbers[^]*:4:3: .*no\.png/,
    ],
    ['a.frag --uniforms syntax.json', 1, /syntax\.json:2:18: .*comma expected/],
    ['a.frag --uniforms image.json', 1, /a\.vert is damaged, or is not a PNG/],
    ['a.vert a.frag --mesh cut.xml', 1, /cut\.xml/],
    ['a.vert a.frag --mesh no.xml', 2, /no\.xml/],
    ['no.frag', 2, /no\.frag/],
    ['a.frag --size 0x4', 2, /WxH/],
    ['a.frag --animation 0', 2, /--mesh/],
  ];
  for (const [line, status, message] of cases) {
    const result = run(`render ${line} --backend webgl2 -o out.png`);
    expect(result, line).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  }
  expect(run('render a.frag -o out.png').status).toBe(2);
  env.BIPRISM_BROWSER = path('no-browser');
  expect(run('render a.frag --backend webgl2 -o out.png')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('BIPRISM_BROWSER'),
  });
  expect(existsSync(path('out.png'))).toBe(false);
});
