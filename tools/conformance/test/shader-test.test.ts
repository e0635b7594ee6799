import { expect, test } from 'vitest';
import { checkProbes } from '../src/page/probe.js';
import { parseCompileTest } from '../src/piglit/compile-test.js';
import { Inexpressible } from '../src/piglit/inexpressible.js';
import { parseShaderTest } from '../src/piglit/shader-test.js';

const sample = (commands: string, require = 'GLSL >= 1.30', more = '') =>
  `[require]\n${require}\n[vertex shader passthrough]\n[fragment shader]\nvoid main() {}\n${more}[test]\n${commands}\n`;
const commandsOf = (commands: string, require?: string) => parseShaderTest(sample(commands, require)).script.commands;

test.each([
  ['GLSL >= 1.10', '110', 'attribute'],
  ['GL ES >= 2.0\nGLSL ES >= 1.00', '100', 'attribute'],
  ['GL ES >= 3.0\nGLSL ES >= 3.00', '300 es', 'in'],
])('%j puts its version in front of each shader', (require, version, qualifier) => {
  const [vertex, fragment] = parseShaderTest(sample('', require)).files;
  expect(vertex.source).toContain(`#version ${version}\n${qualifier} vec4 piglit_vertex;`);
  expect(fragment.source).toBe(`#version ${version}\nvoid main() {}\n`);
});

test('each section is a file, and gets no version where one follows it', () => {
  const more = '[fragment shader]\n#version 120\n// b\n[geometry shader]\n// c\n';
  const { files } = parseShaderTest(sample('link error', 'GLSL >= 1.50', more));
  expect(files.slice(1).map(({ stage, source }) => [stage, source])).toEqual([
    ['fragment', 'void main() {}\n'],
    ['fragment', '#version 120\n// b\n'],
    ['geometry', '#version 150\n// c\n'],
  ]);
});

test('a BOM and CRLF change nothing', () => {
  const text = sample('draw rect -1 -1 2 2\nprobe all rgb 0 1 0');
  expect(parseShaderTest(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toEqual(parseShaderTest(text));
});

test('uniforms keep every bit', () => {
  const [floats, integers, matrix] = commandsOf(
    'uniform vec4 a[1] -0.0 -inf 0x7f000000 1\nuniform ivec2 b -1 0x10\nuniform mat3x2 c 1 2 3 4 5 6 7',
  );
  expect(floats).toMatchObject({ name: 'a[1]', type: 'float', bits: [0x80000000, 0xff800000, 0x7f000000, 0x3f800000] });
  expect(integers).toMatchObject({ type: 'int', bits: [0xffffffff, 16] });
  expect(matrix).toHaveProperty('bits.length', 6);
});

test('rectangles and probes follow the size of the window', () => {
  const commands = 'draw rect ortho 10 0 20 5\nrelative probe rgb (1.0, 0.5) (0, 1, 0); # edge\nprobe all rgba 0 0 0 1';
  expect(commandsOf(commands, 'GLSL >= 1.30\nSIZE 40 10')).toMatchObject([
    { kind: 'rect', box: [-0.5, -1, 1, 1] },
    { box: [39, 5, 1, 1], expected: [0, 1, 0], line: 9 },
    { box: [0, 0, 40, 10], expected: [0, 0, 0, 1] },
  ]);
});

test('vertex data is interleaved, each column in its own type', () => {
  const more = '[vertex data]\nplace/float/2 id/int/1\n# first\n1 2 -1\n\n0 0 7\n';
  expect(parseShaderTest(sample('draw arrays GL_POINTS 0 2', undefined, more)).script.vertexData).toEqual({
    layout: { place: 'float32x2', id: 'sint32' },
    bits: [0x3f800000, 0x40000000, 0xffffffff, 0, 0, 7],
  });
});

test.each([
  sample('polygon mode GL_FRONT GL_LINE'),
  sample('draw arrays GL_POLYGON 0 4'),
  sample('probe rgba 0 0 1 1'),
  sample('uniform double x 1'),
  sample('', 'GLSL >= 1.50\nSSO ENABLED'),
  sample('', undefined, '[tessellation control shader]\n'),
])('what cannot be expressed is never dropped (%#)', (text) => {
  expect(() => parseShaderTest(text)).toThrow(Inexpressible);
});

test.each([
  ['probe rgb 1 0 0 1 0', 253, undefined],
  ['probe rgb 1 0 0 1 0', 252, 'wrong-picture'],
  ['probe rect rgba (0, 0, 2, 1) (0, 1, 0, 1)', 252, undefined],
  ['probe rect rgba (0, 0, 2, 1) (0, 1, 0, 1)', 251, 'wrong-picture'],
])('%s of a green of %i gives %s', async (line, green, outcome) => {
  const row = new Uint8Array([0, 255, 0, 255, 0, green, 0, 255]);
  const target = { read: async ({ x = 0 } = {}) => row.subarray(x * 4) };
  const probes = commandsOf(line).filter((command) => command.kind === 'probe');
  expect((await checkProbes(target, probes))?.outcome).toBe(outcome);
});

test('a compile test says what it expects', () => {
  const config = ['[config]', 'expect_result: fail', 'glsl_version: 3.00', 'check_link: true', '[end config]'];
  const expected = { valid: false, linked: true, version: '300 es', extensions: [] };
  expect(parseCompileTest(`/* ${config.join('\n * ')} */`)).toEqual(expected);
  expect(parseCompileTest('void main() {}')).toBeUndefined();
});
