import { expect, test } from 'vitest';
import { compile, frames, valueOf } from './compile.js';

test.each([
  ['#define TWICE(x) (2 * (x))', 'TWICE(TWICE(1 + 2))', 12],
  ['#define PICK(a, b) b', 'PICK(max(1, 2),\n 7)', 7],
  ['#define NONE() 4\n#define CALL NONE', 'CALL()', 4],
  ['#define SPACED (3)', 'SPACED', 3],
  ['const int f = 5;\n#define f(x) x', 'f + f(1)', 6],
  ['const int A = 1, B = 10;\n#define A (B + 1)\n#define B (A + 100)', 'A', 102],
  ['#define JOIN(a, b) a ## b\n#define ONE 1\n#define ONE2 5', 'JOIN(ONE, 2)', 5],
  ['#define JOIN(a, b) a ## b\n#define LATE(a, b) JOIN(a, b)\n#define ONE 1', 'LATE(ONE, 2)', 12],
  ['#define THREE(a, b, c) 1 + a ## b ## c', 'THREE(, , 3) + THREE(4, , 5)', 50],
  ['#define LONG 1 + \\\n 2 // and \\\n + 4', 'LO\\\nNG', 3],
  ['#define SPLIT 1 /* over\n lines */ + 2', 'SPLIT', 3],
  ['#define X 1\n#define X  1\n#undef X\n#define X 2', 'X', 2],
  ['#if 1 + 2 * 3 == 7 && (8 >> 1 | 1) == 5 && -7 / 2 == -3 && !MISSING\n#define R 1\n#endif', 'R', 1],
  ['#define D defined(D)\n#if 0 && 1 / 0\n#elif D || 1 % 0\n#define R 2\n#elif 1\n#else\n#endif', 'R', 2],
  ["#if 0\n#if nonsense(\n#error don't\n#else\n$ 'é\n#endif\n#else\n#define R 3\n#endif", 'R', 3],
  ['#line 40 7', '__LINE__ * 10 + __FILE__', 407],
  ['#ifndef GL_ES\n#pragma optimize(off)\n#\n#endif', '__VERSION__ + GL_core_profile', 331],
])('%j gives %j the value %j', (lines, expression, value) => {
  expect(valueOf(lines, expression)).toBe(value);
});

test('defines take numbers, booleans, text and parameters', () => {
  const defines = { N: -2, ON: true, OFF: false, SUM: '3 + 4', 'TEN(x)': '10 * x' };
  expect(valueOf('', 'ivec4(N, ON + OFF, SUM, TEN(2))', { type: 'ivec4', defines })).toEqual([-2, 1, 7, 20]);
});

test('includes come from beside the file, then the include directories, then packages', () => {
  const files = {
    'lib/a.glsl': '#pragma once\n#include "../lib/./a.glsl"\n#include "b.glsl"\nconst int a = 1;',
    'lib/b.glsl': '#ifndef B\n#define B\n#include "a.glsl"\nconst int b = 20;\n#endif',
    'extra/b.glsl': '#error shadowed',
    'extra/c-1.glsl': 'const int c = 300;',
    '../node_modules/@noise/kit/d.glsl': 'const int d = 4000;',
  };
  const lines = '#include "lib\\a.glsl"\n#include "lib/b.glsl"\n#include <c-1.glsl>\n#include "@noise/kit/d.glsl"';
  const options = { files, includeDirectories: ['extra'] };
  expect(valueOf(lines, 'a + b + c + d', options)).toBe(4321);
  expect(compile({ 'a.frag': `${lines}\nvoid main() {}`, ...files }, options).dependencies).toEqual([
    'a.frag',
    ...Object.keys(files).filter((path) => path !== 'extra/b.glsl'),
  ]);
});

test('a cycle is reported with its chain', () => {
  const files = { 'a.frag': '#include "b.glsl"', 'b.glsl': '\n#include "c.glsl"', 'c.glsl': '#include "b.glsl"' };
  expect(frames(compile(files).diagnostics)).toBe(
    `error[preprocess/include-cycle]: files include each other: b.glsl → c.glsl → b.glsl
  ┌─ c.glsl:1:10
1 │ #include "b.glsl"
  │          ^^^^^^^^
  = included from b.glsl:2
  = included from a.frag:1
  = start each with '#pragma once', or move what they share to another file`,
  );
});

test('a file reads the same however it was saved', () => {
  const text = '#version 330\n// é 光\n#define A \\\n 1\nout vec4 c;\nvoid main() {\n  c = vec4(A);\n}\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  const forms = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    text.replaceAll('\n', '\r'),
    `${text}\0\0`,
    `${text}\x1a`,
    Buffer.from(`\ufeff${text}`),
    Buffer.from(text.replace('光', ''), 'latin1'),
    utf16,
    utf16.subarray(2),
    Buffer.from(utf16).swap16(),
  ];
  const { program } = compile({ 'a.frag': text });
  expect(program).toBeDefined();
  for (const form of forms) expect(compile({ 'a.frag': form }).program).toEqual(program);
});

const lines = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('\n');

test.each([
  ['limit/file-size', ' '.repeat(4_000_001)],
  ['limit/macro-expansion', `${lines(40, (i) => `#define M${i} M${i + 1} M${i + 1}`)}\nM0`],
  ['limit/macro-expansion', `${lines(300, (i) => `#define M${i} M${i + 1}`)}\nM0`],
  ['limit/macro-expansion', `#define F(x) x\n${'F('.repeat(5000)}1${')'.repeat(5000)}`],
  ['limit/macro-expansion', `#define J(x) x ## x\n#define D(x) J(x)\n${'D('.repeat(40)}a${')'.repeat(40)}`],
  ['limit/nesting', `float x = ${'('.repeat(5000)}1.0${')'.repeat(5000)};`],
  ['limit/nesting', `void main() ${'{'.repeat(5000)}`],
  ['limit/nesting', `#if ${'('.repeat(5000)}\n#endif`],
  ['limit/nesting', `uniform float u; void main() { float x = u${' + u'.repeat(50_000)}; }`],
  ['limit/program-size', 'float big[100000000]; void main() {}'],
  ['limit/program-size', `void main() { float x;\n${lines(100_000, () => 'x += 1.0;')} }`],
])('%s refuses case %#', (code, source) => {
  expect(compile({ 'a.frag': source }).diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
});

test('includes have a limit on depth and on number', () => {
  const chain = (length, write) => Object.fromEntries(Array.from({ length }, (_, i) => [`${i}.glsl`, write(i + 1)]));
  const deep = chain(100, (next) => `#include "${next}.glsl"`);
  const wide = chain(21, (next) => (next > 20 ? '' : `#include "${next}.glsl"\n#include "${next}.glsl"`));
  for (const files of [deep, wide]) {
    expect(compile({ 'a.frag': '#include "0.glsl"', ...files }).diagnostics).toMatchObject([
      { code: 'limit/includes' },
    ]);
  }
});
