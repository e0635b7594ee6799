import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { programDeclaration, programModule } from '@biprism/shader';
import ts from 'typescript';
import { describe, expect, onTestFinished, test } from 'vitest';
import { compile, frames } from './compile.js';

function build(target, files) {
  const { standalone, diagnostics } = compile(files, { target });
  if (!standalone) throw new Error(frames(diagnostics));
  return standalone;
}

const load = (program, options) =>
  import(`data:text/javascript;base64,${Buffer.from(programModule(program, options)).toString('base64')}`);
const vertex = (body, globals = '') => `#version 460\n${globals}\nvoid main() { ${body} }`;
const fragment = (color, globals = '') =>
  `#version 460\n${globals}\nout vec4 color;\nvoid main() { color = vec4(${color}); }`;
const places = (list) => list.map(({ name, group, binding }) => [name, group, binding].join(' '));

const lit = {
  'a.vert': vertex(
    'uv = position.xy; gl_Position = camera.view * vec4(position * scale, 1.0);',
    `layout(location = 2) in vec3 position;
    layout(binding = 3) uniform Camera { mat4 view; } camera;
    uniform float scale = 2.0;
    out vec2 uv;`,
  ),
  'a.frag': fragment(
    'texture(albedo, uv) * tint + texelFetch(table, ivec2(uv), 0)',
    `layout(binding = 5) uniform sampler2D albedo;
    layout(binding = 0) uniform sampler2D idle;
    uniform sampler2D table;
    uniform Surface { vec4 tint; };
    uniform float spare;
    in vec2 uv;`,
  ),
};

describe('names and bindings', () => {
  test('WebGPU keeps those that are stated, and gives the rest the first that are free', async () => {
    const program = build('webgpu', lit);
    const { blocks, textures } = program.reflection;
    expect(places([...blocks, ...textures])).toEqual([
      'Uniforms 0 1',
      'Camera 0 3',
      'Surface 0 2',
      'albedo 0 5',
      'table 0 4',
    ]);
    expect(program.wgsl).toContain('@group(0) @binding(3) var<uniform> camera: Camera;');
    expect(program.wgsl).toContain('@group(0) @binding(5) var albedo: texture_2d<f32>;');
    expect(program.wgsl).toMatch(/@vertex\s+fn vertexMain[^]*@fragment\s+fn fragmentMain/);
    expect(blocks[0].members.map(({ name, offset }) => `${name} ${offset}`)).toEqual(['scale 0', 'spare 4']);
    const { bindGroupLayouts, attributes } = await load(program);
    expect(attributes).toEqual({ position: { shaderLocation: 2, format: 'float32x3' } });
    expect(bindGroupLayouts).toEqual([
      {
        entries: [
          { binding: 1, visibility: 1, buffer: { type: 'uniform', minBindingSize: 16 } },
          { binding: 2, visibility: 2, buffer: { type: 'uniform', minBindingSize: 16 } },
          { binding: 3, visibility: 1, buffer: { type: 'uniform', minBindingSize: 64 } },
          { binding: 4, visibility: 2, texture: { sampleType: 'unfilterable-float', viewDimension: '2d' } },
          { binding: 5, visibility: 2, texture: { sampleType: 'float', viewDimension: '2d' } },
          { binding: 6, visibility: 2, sampler: { type: 'filtering' } },
        ],
      },
    ]);
  });

  test('WebGL2 keeps loose uniforms loose, and reports the bindings', () => {
    const { vertex, fragment, reflection } = build('webgl2', lit);
    expect(vertex).toContain('uniform float scale;');
    expect(vertex).toContain('uniform Camera {');
    expect(fragment).toContain('sampler2D albedo;');
    expect(vertex + fragment).not.toContain('bp_');
    expect(reflection.uniforms).toMatchObject([{ name: 'scale', glslName: 'scale', initial: [2] }]);
    expect(places([...reflection.blocks, ...reflection.textures])).toEqual([
      'Camera  3',
      'Surface  0',
      'albedo  5',
      'table  1',
    ]);
  });

  test('sets become groups, and a binding that is taken moves to the next group with a warning', () => {
    const globals = `layout(set = 2, binding = 0) uniform texture2D picture;
      layout(set = 2, binding = 7) uniform sampler smooth_;
      layout(binding = 1) uniform Tint { vec4 tint; };
      layout(binding = 0) uniform sampler2D layers[2];`;
    const color =
      'texture(sampler2D(picture, smooth_), tint.xy) + texture(layers[0], tint.xy) + texture(layers[1], tint.xy)';
    const { standalone, diagnostics } = compile({ 'a.frag': fragment(color, globals) }, { target: 'webgpu' });
    const { textures } = standalone.reflection;
    expect(places(textures).sort()).toEqual(['layers[0] 0 0', 'layers[1] 1 1', 'picture 2 0']);
    expect(textures.find(({ name }) => name === 'picture').sampler).toEqual({ group: 2, binding: 7 });
    expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'target/binding', line: 5 }]);
  });
});

test.each([
  ['gl_VertexID + gl_InstanceID', 'gl_FragCoord.x + gl_FragCoord.z + dFdy(1.0)', []],
  ['0', 'gl_FragCoord.xy, 0, 1', ['bp_targetHeight']],
  ['0', 'gl_FragCoord', ['bp_targetHeight']],
  ['0', 'gl_DepthRange.diff', ['bp_depthNear', 'bp_depthFar']],
  ['gl_BaseVertex', '1', ['bp_baseVertex']],
  ['gl_BaseInstance', '1', ['bp_firstInstance']],
])('with %s and %s, WebGPU is given %j', (position, color, extras) => {
  const files = { 'a.vert': vertex(`gl_Position = vec4(${position});`), 'a.frag': fragment(color) };
  const { blocks } = build('webgpu', files).reflection;
  expect(blocks.flatMap(({ members }) => members.map(({ name }) => name))).toEqual(extras);
  expect(build('webgl2', files).reflection).toMatchObject({ uniforms: [], blocks: [] });
});

const geometry = `#version 330
layout(points) in; layout(points, max_vertices = 1) out;
void main() { gl_Position = gl_in[0].gl_Position; EmitVertex(); }`;

test.each([
  ['webgpu', { 'a.vert': vertex('gl_PointSize = 2.0; gl_Position = vec4(1.0);') }, 'a.vert:3:15', "'gl_PointSize'"],
  ['webgpu', { 'a.frag': fragment('gl_PointCoord.x') }, 'a.frag:4:28', "'gl_PointCoord'"],
  ['webgpu', { 'a.geom': geometry }, 'a.geom:3:6', 'geometry stage'],
  ['webgl2', { 'a.geom': geometry }, 'a.geom:3:6', 'geometry stage'],
  ['webgl2', { 'a.frag': fragment('gl_PrimitiveID') }, 'a.frag:4:28', "'gl_PrimitiveID'"],
  ['webgl2', { 'a.frag': fragment('list[0]', 'readonly buffer List { float list[]; };') }, 'a.frag:4:28', "'List'"],
])('%s refuses what needs the runtime, at its line (%#)', (target, files, place, subject) => {
  const whole = { 'a.vert': vertex('gl_Position = vec4(1.0);'), 'a.frag': fragment('1'), ...files };
  const { standalone, diagnostics } = compile(whole, { target });
  expect(standalone).toBeUndefined();
  expect(diagnostics).toMatchObject([{ code: 'target/needs-runtime', message: expect.stringContaining(subject) }]);
  expect(frames(diagnostics)).toContain(place);
});

test('WebGL2 refuses a kernel', () => {
  const files = { 'a.comp': vertex('', 'layout(local_size_x = 1) in;') };
  expect(compile(files, { target: 'webgl2' }).diagnostics).toMatchObject([{ code: 'target/needs-runtime', line: 3 }]);
});

const mixed = {
  'a.frag': fragment(
    'scene.count * gain + offset',
    `struct Light { vec3 way; bool on; };
    uniform Scene { float count; vec2 pairs[2]; mat2 turn; layout(row_major) mat3x2 rows; Light lights[2]; uint id; } scene;
    uniform float gain = 0.5, offset;
    uniform Light idle;`,
  ),
};

describe('a packer', () => {
  const values = {
    count: 1,
    pairs: [2, 3, 4, 5],
    turn: new Float32Array([6, 7, 8, 9]),
    rows: [10, 11, 12, 13, 14, 15],
    lights: [
      { way: [16, 17, 18], on: false },
      { way: [19, 20, 21], on: true },
    ],
    id: 0xffff_fffe,
  };

  test.each(['webgpu', 'webgl2'])('for %s writes std140', async (target) => {
    const { Scene } = (await load(build(target, mixed), { minify: true })).blocks;
    const buffer = Scene.pack(values, new ArrayBuffer(256 + Scene.size), 256);
    expect(Scene.size).toBe(160);
    // prettier-ignore
    expect([...new Float32Array(buffer, 256, 35)]).toEqual([
      1, 0, 0, 0,
      2, 3, 0, 0, 4, 5, 0, 0,
      6, 7, 0, 0, 8, 9, 0, 0,
      10, 12, 14, 0, 11, 13, 15, 0,
      16, 17, 18, 0, 19, 20, 21,
    ]);
    expect([...new Uint32Array(buffer, 256 + 140, 2)]).toEqual([1, 0xffff_fffe]);
  });

  test('needs no value that has an initialiser or is not read, and names one that is wrong', async () => {
    const { Scene, Uniforms } = (await load(build('webgpu', mixed))).blocks;
    expect([...new Float32Array(Uniforms.pack({ offset: 3 }))]).toEqual([0.5, 3, 0, 0, 0, 0, 0, 0]);
    expect(() => Uniforms.pack({})).toThrow('Uniforms: "offset" takes 1 number, and was given none.');
    expect(() => Scene.pack({ ...values, pairs: [1] })).toThrow('Scene: "pairs" takes 4 numbers, and was given 1.');
  });
});

test('the declarations suit WebGPU’s types, and know each block', () => {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const kernel = vertex(
    'imageStore(picture, ivec2(0), vec4(list[0]));',
    'layout(local_size_x = 1) in; layout(rgba8) writeonly uniform image2D picture; buffer List { float list[]; };',
  );
  const programs = {
    lit: build('webgpu', lit),
    mixed: build('webgpu', mixed),
    kernel: build('webgpu', { 'a.comp': kernel }),
    es: build('webgl2', lit),
  };
  for (const [name, program] of Object.entries(programs))
    writeFileSync(join(folder, `${name}.d.ts`), programDeclaration(program));
  const app = `
    import lit, { attributes, bindGroupLayouts, wgsl } from './lit.js';
    import { blocks } from './mixed.js';
    import kernel from './kernel.js';
    import es from './es.js';
    declare const device: GPUDevice, gl: WebGL2RenderingContext;
    device.createShaderModule({ code: wgsl });
    device.createBindGroupLayout(bindGroupLayouts[0]);
    device.createBindGroupLayout(kernel.bindGroupLayouts[0]);
    export const position: GPUVertexAttribute = { ...attributes.position, offset: 0 };
    gl.bufferData(gl.UNIFORM_BUFFER, es.blocks.Surface.pack({ tint: [1, 0, 0, 1] }), gl.STATIC_DRAW);
    lit.blocks.Camera.pack({ view: new Float32Array(16) });
    blocks.Uniforms.pack({ offset: 1 });
    WRONG blocks.Uniforms.pack({ gain: 1 });
    WRONG blocks.Uniforms.pack({ offset: 1, ofset: 1 });
    WRONG es.blocks.Surface.pack({ tint: [1, 0, 0] });
    WRONG es.wgsl;
    WRONG attributes.normal;`;
  writeFileSync(join(folder, 'app.ts'), app.replaceAll('WRONG', '// @ts-expect-error\n'));
  const webgpuTypes = join(import.meta.dirname, '../../../node_modules/@webgpu/types/dist/index.d.ts');
  const options = { strict: true, noEmit: true, types: [], lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'] };
  const program = ts.createProgram([join(folder, 'app.ts'), webgpuTypes], options);
  const own = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'));
  const errors = own.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  expect(own).toHaveLength(5);
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
