import { expect, test } from 'vitest';
import { compile } from './compile.js';

const kernel = (declarations: string, body: string, version = '430') => ({
  'a.comp': `#version ${version}
    layout(local_size_x = 4, local_size_y = 4) in; ${declarations}
    void main() { ivec2 p = ivec2(gl_GlobalInvocationID.xy); ${body} }`,
});
const codesOf = (...given: Parameters<typeof compile>) => compile(...given).diagnostics.map(({ code }) => code);
const image = (format: string) => `layout(${format}) uniform image2D img;`;

test.each([
  'uvec3 id = gl_WorkGroupID * gl_WorkGroupSize + gl_LocalInvocationID; imageStore(img, ivec2(id), vec4(1));',
  'vec2 at = vec2(p); if (all(lessThan(p, imageSize(img)))) imageStore(img, ivec2(at), texture(map, at));',
])('WebGL2 runs %s', (body) => {
  const { program, diagnostics } = compile(kernel(`${image('rgba8')} uniform sampler2D map;`, body), { strict: true });
  expect(diagnostics).toEqual([]);
  expect(program.glsl.fragment).not.toContain('texture(');
});

test('a load that a copy may answer wrongly is a warning', () => {
  const body = 'imageStore(img, p, vec4(1)); barrier(); imageStore(img, p, imageLoad(img, p + 1));';
  expect(codesOf(kernel(image('rgba8'), body))).toEqual(['compute/image-copy', 'compute/webgpu-only']);
  expect(codesOf(kernel(image('r32f'), body))).toEqual(['compute/webgpu-only']);
});

test('a readonly image stays so through a parameter', () => {
  const put = 'void put(image2D to) { imageStore(to, ivec2(0), vec4(1)); }';
  expect(codesOf(kernel(`readonly ${image('rgba8')} ${put}`, 'put(img);'))).toEqual(['glsl/qualifier']);
});

test('GLSL ES has images from 3.10', () => {
  const declared = 'layout(rgba8, binding = 0) writeonly uniform highp image2D img;';
  expect(codesOf(kernel(declared, 'imageStore(img, p, vec4(1));', '310 es'), { strict: true })).toEqual([]);
});

test('SPIR-V reads and writes the image itself', () => {
  const words = compile(kernel(image('rgba8'), 'imageStore(img, p, imageLoad(img, imageSize(img) - p));')).spirv
    .compute;
  const opcodes = [];
  for (let at = 5; at < words.length; at += words[at] >>> 16) opcodes.push(words[at] & 0xffff);
  const [imageRead, imageWrite, imageQuerySize] = [98, 99, 104];
  expect(opcodes).toEqual(expect.arrayContaining([imageRead, imageWrite, imageQuerySize]));
});
