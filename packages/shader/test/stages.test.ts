import { expect, test } from 'vitest';
import { compile, compiler, frames, programOf } from './compile.js';

const triangles = 'layout(triangles) in; layout(points, max_vertices = 1) out;';
const kernel = 'layout(local_size_x = 4) in; buffer Data { float first; float v[]; };';
const main = (body = '') => `void main() { ${body} }`;
const image = (format: string, body: string) =>
  `${kernel} layout(${format}) uniform image2D img; ${main(`ivec2 p = ivec2(gl_GlobalInvocationID.xy); ${body}`)}`;

// Each source marks with « » what its diagnostic must underline.
test.each([
  ['geom', 'stage/incomplete', 'layout(points, max_vertices = 1) out; void «main»() {}', 'names no input'],
  ['geom', 'stage/incomplete', 'layout(points) in; layout(points) out; void «main»() {}', 'max_vertices'],
  ['geom', 'glsl/qualifier', 'layout(points) in; layout(«lines») in;', 'disagrees with an earlier layout'],
  ['geom', 'glsl/qualifier', 'layout(«triangles») out;', 'does not apply to the outputs'],
  ['geom', 'limit/interface', 'layout(«max_vertices» = 2000) out;', 'from 0 to 1024'],
  ['geom', 'glsl/array', `${triangles} in vec3 «normal»;`, 'must be an array'],
  ['geom', 'glsl/array', `in vec3 «normal»[2]; ${triangles}`, 'must have 3 elements'],
  ['geom', 'glsl/array', `${triangles} ${main('gl_Position = gl_in[«3»].gl_Position;')}`, 'outside'],
  ['geom', 'unsupported/feature', `${triangles} ${main('«gl_Layer» = 1;')}`, "'gl_Layer'"],
  ['vert', 'glsl/undeclared', `out gl_PerVertex { vec4 gl_Position; }; ${main('«gl_PointSize» = 1.0;')}`, 'not among'],
  ['vert', 'glsl/undeclared', 'out gl_PerVertex { vec4 «mine»; };', "no member 'mine'"],
  ['vert', 'glsl/redeclared', 'invariant gl_Position; out «gl_PerVertex» { vec4 gl_Position; };', 'before'],
  ['vert', 'glsl/undeclared', main('«EmitVertex»();'), 'only in the geometry stage'],
  ['frag', 'unsupported/feature', `buffer Data { float v[]; }; ${main('«v»[0] = 1.0;')}`, 'only a compute stage'],
  ['frag', 'glsl/type', 'subroutine void T(); subroutine(T) void «f»(int x) {}', 'other parameters'],
  ['frag', 'glsl/undeclared', 'subroutine uniform «T» u;', 'not a subroutine type'],
  ['frag', 'glsl/type', `subroutine void T(); subroutine uniform T u; ${main('int i = «u»;')}`, 'only be called'],
  ['frag', 'stage/incomplete', `subroutine void T(); subroutine uniform T «u»; ${main('u();')}`, 'no function has'],
  ['frag', 'unsupported/feature', 'layout(rgba8) uniform image2D «img»;', 'only a compute stage'],
  ['comp', 'glsl/qualifier', 'writeonly uniform image2D «img»;', 'needs a format'],
  ['comp', 'glsl/qualifier', 'layout(«r32ui») uniform image2D img;', 'does not apply to image2D'],
  ['comp', 'unsupported/feature', 'layout(«rgba16») uniform image2D img;', 'no texture has'],
  ['comp', 'unsupported/feature', image('r8', '«imageStore»(img, p, vec4(1));'), 'cannot store'],
  ['comp', 'unsupported/feature', image('r32f', '«imageAtomicExchange»(img, p, 1.0);'), 'not supported'],
  ['comp', 'glsl/no-overload', image('r32f', '«imageLoad»(img, vec2(p));'), 'imageLoad'],
  ['comp', 'compute/webgpu-only', image('rgba8', '«imageStore»(img, p.yx, vec4(1));'), 'own texel'],
  ['comp', 'compute/webgpu-only', image('rgba8', 'p.x++; «imageStore»(img, p, vec4(1));'), 'own texel'],
  ['comp', 'stage/incomplete', 'void «main»() {}', 'no work group size'],
  ['comp', 'limit/interface', 'layout(local_size_x = 32, local_size_y = 32) in; void «main»() {}', '1024 invocations'],
  ['comp', 'limit/interface', `${kernel} shared vec4 «s»[2000]; ${main('s[0] = vec4(0);')}`, '32000 bytes'],
  ['comp', 'glsl/qualifier', 'in vec3 «position»;', 'has no inputs'],
  ['comp', 'glsl/array', 'buffer Data { float «v»[]; float last; };', 'needs a size'],
  ['comp', 'glsl/read-only', `readonly buffer Data { float v; }; ${main('«v» = 1.0;')}`, 'readonly'],
  ['comp', 'unsupported/feature', `${kernel} layout(std140) buffer «Wide» { float w[]; }; ${main()}`, 'unlike std430'],
  ['comp', 'glsl/undeclared', `#pragma record(«Date», 2)\n${kernel} ${main()}`, 'no storage block'],
  ['comp', 'compute/webgpu-only', `${kernel} ${main('«first» = 1.0;')}`, 'outside the invocation'],
  ['comp', 'compute/webgpu-only', `${kernel} ${main('v«[»gl_GlobalInvocationID.x + 1u] = 1.0;')}`, 'own record'],
  ['comp', 'compute/webgpu-only', `${kernel} ${main('v«[»gl_LocalInvocationID.x] = 1.0;')}`, 'own record'],
  [
    'comp',
    'compute/webgpu-only',
    `${kernel} ${main('uint i = gl_GlobalInvocationID.x; i++; v«[»i] = 1.0;')}`,
    'own record',
  ],
  ['comp', 'compute/webgpu-only', `${kernel} ${main('v«[»64u * gl_GlobalInvocationID.x] = 1.0;')}`, '240 bytes'],
  ['comp', 'compute/webgpu-only', `${kernel} ${main('«barrier»();')}`, "'barrier'"],
])('%s, %s: %s', (extension, code, marked, part) => {
  const source = `#version 430\n${marked.replace(/[«»]/g, '')}`;
  const { diagnostics } = compiler.check({ path: `a.${extension}`, source });
  const before = marked.slice(0, marked.indexOf('«')).split('\n');
  expect(diagnostics.filter((one) => one.code !== 'glsl/unwritten-position')).toMatchObject([
    {
      code,
      severity: /^(compute|stage)/.test(code) ? 'warning' : 'error',
      message: expect.stringContaining(part),
      line: before.length + 1,
      column: before.at(-1).length + 1,
    },
  ]);
});

test('each pair of stages is linked, and named in its errors', () => {
  const stages = (input, output) => ({
    'a.vert': `#version 330\nout vec3 normal; ${main('normal = vec3(gl_Position = vec4(1));')}`,
    'a.geom': `#version 330\n${triangles} in ${input} normal[]; out ${output} shade; ${main(`shade = ${output}(normal[0].x); gl_Position = vec4(1); EmitVertex();`)}`,
    'a.frag': `#version 330\nin vec4 shade; out vec4 color; ${main('color = shade;')}`,
  });
  expect(frames(compile(stages('vec2', 'vec4')).diagnostics)).toContain(
    "geometry input 'normal' is vec2, but the vertex stage writes vec3",
  );
  expect(frames(compile(stages('vec3', 'vec2')).diagnostics)).toContain(
    "fragment input 'shade' is vec4, but the geometry stage writes vec2",
  );
  expect(programOf(stages('vec3', 'vec4')).reflection.geometry).toEqual({
    input: 'triangles',
    output: 'points',
    vertices: 1,
  });
});

test('a geometry stage needs a vertex stage, and a kernel stands alone', () => {
  const file = (path, source) => ({ path, source: `#version 430\n${source}` });
  const fragment = file('a.frag', main());
  for (const other of [file('a.geom', triangles + main()), file('a.comp', kernel + main())]) {
    expect(compiler.compile([other, fragment]).diagnostics.map(({ code }) => code)).toContain('link/stages');
  }
});

test('an ES kernel compiles, and an index built from the group and local numbers is its own', () => {
  const body = 'v[gl_WorkGroupID.x * gl_WorkGroupSize.x + gl_LocalInvocationID.x] = first;';
  const { program, diagnostics, spirv } = compiler.compile([
    { path: 'a.comp', source: `#version 310 es\n${kernel} ${main(body)}` },
  ]);
  expect(diagnostics).toEqual([]);
  expect(program.reflection.storage).toMatchObject([
    { name: 'Data', size: 4, stride: 4, record: { offset: 4, size: 4 } },
  ]);
  expect(spirv.compute[0]).toBe(0x07230203);
});
