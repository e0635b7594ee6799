import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

const modules = join(import.meta.dirname, '../../../node_modules');

// The compiler fails on an expected error that does not occur, so each marked line is an assertion too.
const app = `
import { Uniforms, VertexLayout, type Device, type Pipeline, type Texture as DeviceTexture } from '@biprism/device';
import { box } from '@biprism/mesh';
import { Material, Mesh, Scene, type Texture } from '@biprism/scene';
import { mat4, vec3 } from 'gl-matrix';
import program from './lit.frag';
import built from './out/lit.js';
import undeclared from './lit.frag?with=./lit.vert';
import kernel from './fill.comp';
import ship from './ship.obj';

declare const device: Device, deviceTexture: DeviceTexture, texture: Texture, list: number[], data: Float32Array;

const uniforms = new Uniforms(program, { tint: [1, 0, 0], model: mat4.create(), maps: [deviceTexture] });
uniforms.set('tint', list).set('tint', vec3.create()).set('weights[2]', 1).set('weights', [1, 2]).set('lit', true);
uniforms.set({ lights: [{ color: data }], 'lights[1].color': [0, 0, 1], Fog: { density: 1 }, 'Fog.density': 2 });
uniforms.set('Camera', device.createBuffer({ size: 64 })).set('view', list);
new Uniforms(kernel, { Values: device.createBuffer({ size: 4 }) });
WRONG new Uniforms(kernel, { Values: 1 });
new Uniforms(undeclared).set(ship, 1);
WRONG uniforms.set('tnt', [1, 0, 0]);
WRONG uniforms.set('tint', [1, 0]);
WRONG uniforms.set('tint', 1);
WRONG uniforms.set('model', 'identity');
WRONG uniforms.set('lights[2].color', list);
WRONG uniforms.set({ lights: [{ colour: list }] });
WRONG uniforms.set('maps[0]', 0);
WRONG uniforms.set('tint', deviceTexture);
WRONG new Uniforms(built, { lit: true, tnt: list });

const pipeline = device.createPipeline({ program });
const anyPipeline: Pipeline = pipeline;
WRONG pipeline.uniforms.set('tnt', list);
const good = device.createVertexArray({ streams: [{ layout: { position: 'float32x3', id: { format: 'sint8' } }, data }] });
const constant = device.createVertexArray({ streams: [{ layout: { position: 'unorm8x3' }, data }], constants: { id: 1 } });
const located = device.createVertexArray({ streams: [{ layout: { a: { format: 'float32', location: 0 } }, data }] });
const opaque = device.createVertexArray({ streams: [{ layout: new VertexLayout({ a: 'float32' }), data }] });
const misnamed = device.createVertexArray({ streams: [{ layout: { pos: 'float32x3', id: 'sint8' }, data }] });
const mistyped = device.createVertexArray({ streams: [{ layout: { position: 'float32x3', id: 'float32' }, data }] });
device.render({}, (pass) => {
  pass.draw({ pipeline, uniforms, vertices: good });
  pass.draw({ pipeline, vertices: constant });
  pass.draw({ pipeline, vertices: located });
  pass.draw({ pipeline, vertices: opaque });
  pass.draw({ pipeline: anyPipeline, vertices: misnamed });
  WRONG pass.draw({ pipeline, vertices: misnamed });
  WRONG pass.draw({ pipeline, vertices: mistyped });
});

const material = new Material({ program, uniforms: { 'maps[1]': texture }, attributes: { id: [1] }, autoUniforms: { model: false } });
const mesh = new Scene().add(new Mesh(box(), material, { uniforms: { tint: [1, 1, 1] } }));
export const mixed: [Material[], Mesh[]] = [[material, new Material({ program: undeclared })], [mesh]];
material.uniforms.set('tint', data);
WRONG new Material({ program, uniforms: { lit: true, tnt: list } });
WRONG new Material({ program, attributes: { ids: 'position' } });
WRONG new Material({ program, autoUniforms: { world: 'model' } });
WRONG material.uniforms.set('maps[0]', list);
WRONG new Mesh(box(), material, { uniforms: { tint: [1, 1, 1, 1] } });
WRONG mesh.uniforms.set('tnt', list);
`;

test('declarations make wrong names and types compile errors, in the device and the scene', () => {
  const { run, path } = workspace({
    'fill.comp': `#version 430
      layout(local_size_x = 1) in;
      layout(std430) buffer Values { float values[]; };
      void main() { values[gl_GlobalInvocationID.x] = 1.0; }`,
    'lit.vert': `#version 330
      in vec3 position;
      in int id;
      uniform mat4 model;
      uniform Camera { mat4 view; };
      void main() { gl_Position = view * model * vec4(position, id); }`,
    'lit.frag': `#version 330
      struct Light { vec3 color; };
      uniform Light lights[2];
      uniform Fog { float density; } fog;
      uniform vec3 tint;
      uniform float weights[4];
      uniform bool lit;
      uniform sampler2D maps[2];
      out vec4 color;
      void main() { color = vec4(tint, 1.0); }`,
    'app.ts': app.replaceAll('WRONG ', '// @ts-expect-error\n'),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        target: 'es2022',
        module: 'preserve',
        types: ['@biprism/rollup-plugin/client'],
      },
    }),
  });
  symlinkSync(modules, path('node_modules'), 'junction');
  expect(run('types .')).toMatchObject({ status: 0, stdout: 'fill.comp.d.ts\nlit.frag.d.ts\nlit.vert.d.ts\n' });
  expect(run('build lit.frag -o out').status).toBe(0);
  const tsc = spawnSync(process.execPath, [join(modules, 'typescript/bin/tsc'), '-p', path('.')], { encoding: 'utf8' });
  expect(tsc).toMatchObject({ stdout: '', status: 0 });
});
