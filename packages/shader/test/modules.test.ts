// glslify's modules, and vite-plugin-glsl's includes. Values are read from a uniform's initialiser.
import { describe, expect, test } from 'vitest';
import { compile, frames, programOf, valueOf } from './compile.js';

const exporting = (name, code) => `${code}\n#pragma glslify: export(${name})`;

describe('glslify', () => {
  test('a module shares only its export, under the name that it is required as', () => {
    const files = {
      'lib/a.glsl': exporting('value', '#define STEP 2\nconst int base = 10;\nconst int value = base + STEP;'),
      'lib/b.glsl': exporting('value', '#define STEP 3\nconst int base = 200;\nconst int value = base + STEP;'),
    };
    const lines = `#define STEP 4000
      #pragma glslify: first = require(./lib/a.glsl)
      #pragma glslify: second = require('./lib/b')
      const int base = 50000;`;
    expect(valueOf(lines, 'first + second + base + STEP', { files })).toBe(54215);
  });

  test('it finds packages by their index, glslify field or main, from the file that requires them', () => {
    const files = {
      'node_modules/plain/index.glsl': exporting('n', 'const int n = 1;'),
      'node_modules/plain/more/2d.glsl': exporting('n', 'const int n = 20;'),
      'node_modules/@s/field/package.json': '{ "main": "index.js", "glslify": "src/own.glsl" }',
      'node_modules/@s/field/src/own.glsl': exporting(
        'n',
        '#pragma glslify: inner = require(plain)\nconst int n = inner;',
      ),
      'node_modules/@s/field/node_modules/plain/index.glsl': exporting('n', 'const int n = 300;'),
      'node_modules/main/package.json': '{ "main": "./own" }',
      'node_modules/main/own.glsl': exporting('n', 'const int n = 4000;'),
    };
    const lines = ['a = require(plain)', 'b = require(plain/more/2d)', 'c = require("@s/field")', 'd = require(main)'];
    expect(valueOf(lines.map((line) => `#pragma glslify: ${line}`).join('\n'), 'a + b + c + d', { files })).toBe(4321);
  });

  test('bound names make a copy for each binding, and pass through modules', () => {
    const files = {
      'twice.glsl': exporting('twice', 'const int twice = 2 * N;'),
      'outer.glsl': exporting(
        'sum',
        'const int own = 100;\n#pragma glslify: t = require(./twice, N = own)\nconst int sum = t + N;',
      ),
    };
    const lines = `const int own = 3;
      #pragma glslify: a = require(./twice, N = max(own, 1))
      #pragma glslify: b = require(./outer, N=5000)`;
    expect(valueOf(lines, 'a + b', { files })).toBe(5206);
  });

  test('one module is read once, members keep their names, and a uniform is shared', () => {
    const files = {
      'light.glsl': exporting('Light', 'uniform float time;\nconst float power = 2.0;\nstruct Light { float power; };'),
      'shade.glsl': exporting(
        'shade',
        '#pragma glslify: L = require(./light)\nfloat shade(L light) { return light.power * time; }',
      ),
      'a.frag': `#pragma glslify: Lamp = require(./light)\n#pragma glslify: power = require(./shade)
        uniform float time; uniform Lamp lamp;
        void main() { gl_FragColor = vec4(power(lamp), lamp.power, time, 1); }`,
    };
    const { reflection, glsl } = programOf(files);
    expect(reflection.blocks[0].members.map(({ name }) => name)).toEqual(['time', 'lamp.power']);
    expect(glsl.fragment).toMatch(/float shade\(/);
  });

  test.each([
    ['a = require(./gone)', "a.frag:1:30[^]*cannot find './gone'|cannot find './gone'[^]*a.frag:1:30"],
    ['a = require(./silent)', "'silent.glsl' exports nothing"],
    ['a = require(./silent, 4)', 'expected a bound name'],
    ['a = need(./silent)', "expected '#pragma glslify: name = require"],
    ['a = require(./loop)', 'files include each other'],
    ['a = require(./faulty)', 'faulty.glsl:2:'],
  ])('%s is an error', (pragma, message) => {
    const files = {
      'a.frag': `#pragma glslify: ${pragma}\nvoid main() { gl_FragColor = a; }`,
      'silent.glsl': 'const int n = 1;',
      'loop.glsl': '#pragma glslify: a = require(./loop)',
      'faulty.glsl': exporting('n', '\nconst vec4 n = oops;'),
    };
    expect(frames(compile(files).diagnostics)).toMatch(RegExp(message));
  });
});

describe('includes', () => {
  const files = { 'lib/seven.glsl': 'const int seven = 7;' };

  test.each([
    './lib/seven.glsl;',
    'lib/seven',
    './lib/seven ;',
    "'./lib/seven.glsl'",
    '"lib/seven"',
    '/lib/seven.glsl',
  ])('#include %s', (spelling) => expect(valueOf(`#include ${spelling}`, 'seven', { files })).toBe(7));

  test('a file that would declare the same again is taken once', () => {
    const more = {
      ...files,
      'a.glsl': '#include lib/seven\nconst int a = seven + 1;',
      'b.glsl': '#include lib/seven\n#include a\nconst int b = a * seven;',
    };
    expect(valueOf('#include a\n#include b\n#include b\n#include lib/seven', 'b', { files: more })).toBe(56);
  });

  test('one that gives other code, or stands inside something, is taken each time', () => {
    const more = { 'named.glsl': 'const int NAME = 1;', 'term.glsl': '+ 2', 'member.glsl': 'int n;' };
    const lines = `#define NAME a\n#include named\n#undef NAME\n#define NAME b\n#include named
      const int c = 0\n#include term\n#include term\n;
      struct S {\n#include member\n};\nstruct T {\n#include member\n};\n#include member`;
    expect(valueOf(`${lines}\nvoid f() { n = 1; }`, 'a + b + c + S(10).n + T(100).n', { files: more })).toBe(116);
  });
});

test('a WebGL1 file sees the macros of the extensions that it enables, also in its guards', () => {
  const seen = (lines) =>
    programOf({
      'a.frag': `${lines}\n#ifdef GL_OES_standard_derivatives\nuniform float yes;\n#else\nuniform float no;\n#endif\nvoid main() {}`,
    }).reflection.blocks[0].members[0].name;
  const enable = '#extension GL_OES_standard_derivatives : enable';
  expect([seen(enable), seen(`#ifdef GL_OES_standard_derivatives\n${enable}\n#endif`), seen('')]).toEqual([
    'yes',
    'yes',
    'no',
  ]);
});
