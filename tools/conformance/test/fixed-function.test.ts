import { expect, test } from 'vitest';
import { Inexpressible } from '../src/piglit/inexpressible.js';
import { parseShaderTest } from '../src/piglit/shader-test.js';

const parse = (commands: string, vertex: string | undefined, fragment: string) =>
  parseShaderTest(
    `[require]\nGLSL >= 1.30\n${vertex === undefined ? '' : `[vertex shader]\n${vertex}\n`}` +
      `[fragment shader]\n${fragment}\n[test]\n${commands}\ndraw rect -1 -1 2 2\n`,
  );

const apply = (matrix: number[], vector: number[]) =>
  vector.map((_, row) => vector.reduce((sum, value, column) => sum + matrix[4 * column + row] * value, 0));
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

test.each([
  ['ortho 1 3 2 6', [3, 2, 1, 1], [1, -1, -1, 1]],
  ['frustum 1 3 2 6 2 4', [6, 4, -4, 1], [4, -4, 4, 4]],
])('%s takes a corner of its volume to one of clip space, and its inverse takes it back', (line, eye, clip) => {
  const [{ values }] = parse(line, '', '').script.commands;
  expect(apply(values.gl_ModelViewProjectionMatrix, eye)).toEqual(near(clip));
  expect(apply(values.gl_ProjectionMatrixInverse, clip)).toEqual(near(eye));
  expect(values.gl_ProjectionMatrixTranspose[11]).toBe(values.gl_ProjectionMatrix[14]);
});

const readsColor = 'void main() { gl_FragColor = gl_Color; }';
const twoPlanes = 'enable GL_CLIP_PLANE0\nenable GL_CLIP_PLANE1';

test.each([
  ['shade model flat', ['', readsColor], ['', `smooth in vec4 gl_Color; ${readsColor}`]],
  ['enable GL_VERTEX_PROGRAM_TWO_SIDE', ['gl_BackColor = c;', readsColor], ['gl_FrontColor = c;', readsColor]],
  [twoPlanes, ['gl_ClipVertex = v;', ''], ['gl_ClipDistance[1] = d;', '']],
  [twoPlanes, ['out float gl_ClipDistance[3];', ''], ['out float gl_ClipDistance[2]; gl_ClipDistance[i] = d;', '']],
  [`${twoPlanes}\ndisable GL_CLIP_PLANE1`, ['gl_ClipDistance[1] = d;', ''], ['gl_ClipDistance[0] = d;', '']],
  ['draw arrays GL_QUADS 0 4', ['flat out int id;', ''], ['', '']],
])('%j is inexpressible only where it would show', (commands, shows, hides) => {
  expect(() => parse(commands, ...shows)).toThrow(Inexpressible);
  expect(() => parse(commands, ...hides)).not.toThrow();
});

test('a test with no vertex shader gets the fixed-function one if it reads what that writes', () => {
  expect(parse('', undefined, readsColor).files.map(({ stage }) => stage)).toEqual(['fragment', 'vertex']);
  expect(parse('', undefined, 'void main() {}').script.coversWindow).toBe(true);
});
