// What real drivers ask of our output, though the software GPU would draw it either way.
import { describe, expect, test } from 'vitest';
import { compile, programOf } from './compile.js';

const sourceOf = (text: string) => ({
  'a.frag': `#version 430\nin vec2 uv; out vec4 color; uniform int n; uniform sampler2D map;\n${text}`,
  'a.vert': '#version 430\nout vec2 uv; void main() { uv = vec2(gl_VertexID); gl_Position = vec4(uv, 0, 1); }',
});

// On Direct3D, a texture reads level 0 in any loop that holds a jump.
describe('in GLSL ES, a counted for', () => {
  const tap = 'color += texture(map, uv + float(i));';
  const cut = 'if (uv.x < 0.0) discard;';
  const blur = `void blur(int taps) { for (int i = 0; i < taps; i++) ${tap} }`;

  test.each([
    ['', `for (int i = 0; i < 4; i++) ${tap}`],
    ['', `for (uint i = 8u; i > 0u; i -= 2u) ${tap}`],
    ['', `for (float i = -1; i <= 1; i += 0.5) ${tap}`],
    ['', `int i; for (i = 0; i != n; ++i) ${tap}`],
    ['', `for (int i = 0, j = 9; i < j; i++, j--) ${tap}`],
    ['', `for (int i = 0; i < n % 5 << n && i < int(uv.x); i += n / 2) ${tap}`],
    ['', `for (int i = 0; i < (n > 0 ? textureSize(map, 0).x : 1); i++) ${tap}`],
    ['', `for (int j = 0; j < n; j++) for (int i = j; i < n; i++) ${tap}`],
    ['uniform B { vec3 a; int count; } b[2];', `for (int i = 0; i < b[n].count; i++) ${tap}`],
    ['uniform sampler2D maps[2];', 'for (int i = 0; i < maps.length(); i++) color += texture(maps[i], uv);'],
    ['int count() { return n; }', `for (int i = 0; i < count(); i++) ${tap}`],
    ['', `${cut} for (int i = 0; i < n; i++) ${tap}`],
    ['uniform B { vec3 a; int count; };', `${cut} for (int i = 0; i < count; i++) ${tap}`],
    ['', `${cut} int reach = n / 2; for (int i = -reach; i <= reach; i++) ${tap}`],
    ['', `${cut} for (int j = 0; j < n; j++) for (int i = j; i < n; i++) ${tap}`],
    [blur, `${cut} blur(3); blur(n + 1);`],
  ])('stays one, and gains no jump: %s %s', (before, body) => {
    const text = `${before} void main() { color = vec4(0); ${body} }`;
    const { fragment } = programOf(sourceOf(text)).glsl;
    expect(fragment.match(/\bfor \([^;]*; [^;]+; [^;]+\) \{/g)).toHaveLength(text.match(/\bfor\b/g)!.length);
    expect(fragment).not.toMatch(/\b(while|do|break|continue)\b/);
  });

  test.each([
    ['', `${cut} int taps = int(uv.x); for (int i = 0; i < taps; i++) ${tap}`],
    ['', `${cut} int taps = n; taps += int(uv.x); for (int i = 0; i < taps; i++) ${tap}`],
    ['', `${cut} for (int j = 0; j < int(uv.x); j++) color++; for (int i = 0; i < i + n; i++) ${tap}`],
    [blur, `${cut} blur(3); blur(int(uv.x));`],
    [blur.replace('{', '{ taps *= int(uv.x);'), `${cut} blur(3);`],
  ])('ends with a discarded fragment where that could keep it going: %s %s', (before, body) => {
    const text = `${before} void main() { color = vec4(0); ${body} }`;
    expect(programOf(sourceOf(text)).glsl.fragment.match(/\bbreak\b/g)).toHaveLength(text.match(/\bfor\b/g)!.length);
  });
});

// Safari holds a shader to the 8,192 bytes that WGSL guarantees for private variables, and for those of each function.
describe('in WGSL', () => {
  const values = (count: number) => Array.from({ length: count }, (_, index) => `${index + 1000}.5`).join();
  const table = (name: string, count: number) => `const float ${name}[${count}] = float[](${values(count)});`;

  /** The bytes of the arrays of floats among the private variables, and the most in any function. */
  function bytesOfArrays(wgsl: string) {
    const sum = (text: string, declaration: string) =>
      [...text.matchAll(new RegExp(`${declaration} \\w+(?::| =) array<f32, (\\d+)>`, 'g'))].reduce(
        (bytes, [, length]) => bytes + 4 * Number(length),
        0,
      );
    return [sum(wgsl, 'var<private>'), Math.max(...wgsl.split('\nfn ').map((text) => sum(text, '\\bvar')))];
  }

  test.each([
    ['a table is one private variable', `${table('t', 1000)} void main() { color.x = t[n] + t[n + 1]; }`, [4000, 0]],
    [
      'so is a local one that several calls read',
      `float f(int i) { ${table('t', 1000)} return t[i]; } void main() { color.x = f(n) + f(n + 1); }`,
      [4000, 0],
    ],
    [
      'a table that does not fit stays a constant',
      `${table('t', 1500)} ${table('u', 1000)} void main() { color.x = t[n] + u[n]; }`,
      [6000, 0],
    ],
    [
      'a local that does not fit in its function becomes private',
      'void main() { float a[1500], b[1400]; a[n] = 1; b[n] = 2; color.x = a[1] + b[1]; }',
      [6000, 5600],
    ],
    ['a function may take all its bytes', 'void main() { float a[2048]; a[n] = 1; color.x = a[1]; }', [0, 8192]],
  ])('%s', (_, text, bytes) => {
    expect(bytesOfArrays(programOf(sourceOf(text)).wgsl.fragment)).toEqual(bytes);
  });

  test.each([9, 1000, 3000])('a table of %i values is written once', (count) => {
    const text = `${table('t', count)} float f() { return t[n]; } void main() { color.x = f() + t[n + 1] + t[2 * n]; }`;
    expect(programOf(sourceOf(text)).wgsl.fragment.split('1005.5')).toHaveLength(2);
  });

  test.each([
    ['void main() { float a[2049]; a[n] = 1; color.x = a[1]; }', "the variables of 'main' take 8196 bytes"],
    // A vec3 takes 16 bytes in an array.
    ['void main() { vec3 a[513]; a[n].x = 1; color.x = a[1].x; }', "the variables of 'main' take 8208 bytes"],
    ['float a[2048]; void main() { a[n] = 1; color.x = a[1]; }', 'the global variables take'],
  ])('a byte too many is refused: %s', (text, message) => {
    expect(compile(sourceOf(text)).diagnostics).toMatchObject([
      { code: 'limit/program-size', message: expect.stringContaining(message) },
    ]);
  });
});
