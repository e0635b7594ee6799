// Other hosts' dialects, as far as the compiler goes. The player's tests draw them.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile, compiler, frames, hostOf, programOf } from './compile.js';

const check = (path, files, options = {}) => compiler.check(path, { host: hostOf(files), ...options });
const places = ({ diagnostics }) => diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`);
const initials = ({ reflection }) =>
  Object.fromEntries(reflection.blocks[0].members.flatMap(({ name, initial }) => (initial ? [[name, initial]] : [])));
const samplersOf = ({ reflection }) =>
  Object.fromEntries(
    reflection.samplers.flatMap(({ name, type, stages }) => (stages.length > 0 ? [[name, type]] : [])),
  );
const image = (value, before = '') => `${before}\nvoid mainImage(out vec4 c, in vec2 p) { c = ${value}; }`;

describe('choosing a dialect', () => {
  test('a file that compiles as plain GLSL is that, whatever signs it shows', () => {
    const own = `uniform vec2 iResolution; void mainImage(out vec4 c, vec2 p) { c = iResolution.xyxy; }
      void main() { mainImage(gl_FragColor, gl_FragCoord.xy); }`;
    expect(programOf({ 'a.frag': own }).dialect).toBeUndefined();
    const header = '/*{ "INPUTS": [] }*/\nvoid main() { gl_FragColor = vec4(1); }';
    expect(programOf({ 'a.frag': header }).dialect).toBeUndefined();
    const halves =
      '#ifdef VERTEX\nvoid main() {}\n#elif defined(FRAGMENT)\nvoid main() { gl_FragColor = vec4(1); }\n#endif';
    expect(compile({ 'a.frag': halves }, { defines: { FRAGMENT: 1 } }).stages).toEqual(['fragment']);
    expect(compile({ 'a.frag': halves }).stages).toEqual(['vertex', 'fragment']);
  });

  test('a long banner of comments is no header', () => {
    expect(programOf({ 'a.frag': image('iMouse', `${'//  // '.repeat(20)}\n`.repeat(200)) }).dialect.name).toBe(
      'shadertoy',
    );
  });

  test('a pragma wins over the option, and the option over the signs', () => {
    const source = image('vec4(iTime)');
    expect(places(compile({ 'a.frag': source }, { dialect: 'plain' }))).toContain('a.frag:2 glsl/undeclared');
    const stated = { 'a.frag': `#pragma dialect shadertoy\n${source}` };
    expect(programOf(stated, { dialect: 'plain' }).dialect).toEqual({ name: 'shadertoy' });
    const noSigns = { 'a.frag': 'void main() { gl_FragColor = vec4(__VERSION__); }' };
    expect(programOf(noSigns, { dialect: 'three' }).glsl.fragment).toContain('300');
    expect(frames(compile({ 'a.frag': `#pragma dialect shadertoi\n${source}` }).diagnostics)).toMatch(
      /error\[dialect\/unknown\]: 'shadertoi' is not a dialect[^]*a\.frag:1:17[^]*did you mean 'shadertoy'/i,
    );
    expect(() => compile(noSigns, { dialect: 'unity' })).toThrow('not "unity"');
  });

  test('a prelude comes before each stage, after the version, and may have sections', () => {
    const files = {
      'a.vert': '#version 330\nvoid main() { gl_Position = place; }',
      'a.frag': '#version 330\nvoid main() { result = tint; }',
      'host/prelude.glsl': `#if __VERSION__ == 330\nuniform vec4 tint = vec4(1);\n#endif
        #pragma stage vertex\nin vec4 place;\n#pragma stage fragment\nout vec4 result;`,
    };
    const { program, dependencies } = compile(files, { prelude: 'host/prelude.glsl' });
    expect([initials(program), program.reflection.attributes[0].name]).toEqual([{ tint: [1, 1, 1, 1] }, 'place']);
    expect(dependencies).toContain('host/prelude.glsl');
    expect(frames(compile(files, { prelude: 'gone.glsl' }).diagnostics)).toContain(
      "cannot find the prelude 'gone.glsl'",
    );
  });

  test('a main that a condition turns off is an error, so that no file passes unread', () => {
    const source = 'uniform float gain;\n#ifdef PIXEL_STAGE\nvoid main() { missing; }\n#endif';
    expect(places(check('a.frag', { 'a.frag': source }))).toContain('a.frag:3 stage/no-main');
    expect(check('a.frag', { 'a.frag': source }).diagnostics.some(({ severity }) => severity === 'error')).toBe(true);
  });

  test.each([
    ['scene_vtx.glsl', 'vertex'],
    ['scene_frg.glsl', 'fragment'],
    ['BloomPS.glsl', 'fragment'],
    ['blur-fp.glsl', 'fragment'],
    ['pixel_vs.glsl', 'vertex'],
  ])('%s is a %s stage', (path, stage) => {
    expect(check(path, { [path]: 'void main() {}' }).stages).toEqual([stage]);
  });

  test.each(['a.tcs', 'a.TESE', 'terrain_tes.glsl', 'terrain_tess_eval.glsl', 'waterTessellation.glsl'])(
    '%s is unsupported',
    (path) => expect(places(check(path, { [path]: 'void main() {}' }))).toEqual([`${path}:1 unsupported/stage`]),
  );

  test('the hint for an unknown stage names the flag', () => {
    expect(frames(check('a.glsl', { 'a.glsl': 'void main() {}' }).diagnostics)).toContain('--stage');
  });
});

describe('Shadertoy', () => {
  test.each(['average', 'addSaturate', 'subgroupAdd', 'countLeadingZeros'])('a function may be called %s', (name) => {
    const source = image(`${name}(iMouse)`, `vec4 ${name}(vec4 a) { return a; }`);
    expect(compile({ 'a.frag': source }).diagnostics).toEqual([]);
  });

  test('every input is declared, and errors stay at their lines', () => {
    const all = `vec4(iResolution + iChannelResolution[3], iTime + iTimeDelta + iFrameRate + float(iFrame))
      + iMouse + iDate + iChannelTime[3] + iSampleRate + texture(iChannel3, p)`;
    expect(compile({ 'sea.glsl': image(all) }).diagnostics).toEqual([]);
    expect(places(check('sea.glsl', { 'sea.glsl': image('vec4(iTyme)', '\n\n') }))).toEqual([
      'sea.glsl:4 glsl/undeclared',
    ]);
    expect(places(check('sea.glsl', { 'sea.glsl': '\nvoid mainImage(out vec3 c) {}' }))).toEqual([
      'sea.glsl:2 glsl/no-overload',
    ]);
  });

  test.each([
    ['Sound.glsl', 'vec2 mainSound(int i, float t) { return vec2(t * gain); }'],
    ['Sound.glsl', 'vec2 mainSound(in float t) { return vec2(t * gain); }'],
    ['Cube A.glsl', 'void mainCubemap(out vec4 c, vec2 p, vec3 from, vec3 ray) { c = vec4(ray, gain); }'],
  ])('%s is checked, after Common: %s', (name, source) => {
    const checked = (text) => places(check(name, { [name]: text, 'Common.glsl': 'const float gain = 0.5;' }));
    expect([checked(source), checked(source.replace('gain', 'gian'))]).toEqual([[], [`${name}:1 glsl/undeclared`]]);
  });

  test.each([
    '#define gl_FragCoord p',
    '#define mainImage inner(out vec4 c, vec2 p); void mainImage(out vec4 c, vec2 p) { inner(c, p); } void inner',
    '#define mainImage other',
    '#if 0\nvoid main() {}\n#endif',
  ])('its main is still called after %j', (before) => {
    const { diagnostics, program } = compile({ 'a.frag': image('iMouse', before) });
    expect(diagnostics).toEqual([]);
    expect(program.glsl.fragment).toMatch(/(mainImage|other)\(shadertoyColor, gl_FragCoord.xy\)/);
  });

  test("a channel's kind follows from its use, unless the file declares it", () => {
    const value =
      'texture(iChannel0, p) + textureLod(iChannel1, p.xyx, 0.) + texelFetch(iChannel2, ivec3(0), 0) + sky(iChannel3)';
    const sky = 'vec4 sky(samplerCube map) { return texture(map, vec3(1)); }';
    expect(samplersOf(programOf({ 'a.frag': image(value, sky) }))).toEqual({
      ...{ iChannel0: '2d', iChannel1: 'cube', iChannel2: '3d', iChannel3: 'cube' },
    });
    const volume = image('texture(iChannel0, p.xyx)', 'uniform sampler3D iChannel0;');
    expect(samplersOf(programOf({ 'a.frag': volume }))).toEqual({ iChannel0: '3d' });
  });

  test.each([
    ['image.glsl', 'common.glsl'],
    ['Buffer A.frag', 'Common.frag'],
    ['sea.buffer-d.frag', 'sea.common.glsl'],
    ['sea.frag', 'sea_common.frag'],
  ])('%s finds %s', (path, common) => {
    const files = { [path]: image('wave()'), [common]: 'vec4 wave() { return vec4(iTime); }' };
    const { diagnostics, dependencies } = compiler.compile([path], { host: hostOf(files) });
    expect([diagnostics, dependencies]).toEqual([[], [path, common]]);
    expect(places(check(path, { ...files, [common]: '\nvec4 wave() { return oops; }' }))).toEqual([
      `${common}:2 glsl/undeclared`,
    ]);
  });

  test("another shader's Common is not taken", () => {
    const files = { 'sea.frag': image('vec4(iTime)'), 'common.glsl': 'not GLSL', 'sky.common.frag': 'nor this' };
    expect(compile(files).dependencies).toEqual(['sea.frag']);
  });
});

describe('gl-transitions', () => {
  const body = 'vec4 transition(vec2 uv) { return mix(getFromColor(uv), getToColor(uv), progress * ratio); }';

  test('comments give defaults, in each of the forms', () => {
    const source = `uniform float a; // = 0.5 because
      uniform vec2 b/* = vec2(1., -2.) */, c /*= vec2(3.0)*/;
      uniform ivec2 d, e; // = ivec2(4, 5); // both
      uniform bool f; // = true
      uniform float none; // no default
      uniform sampler2D luma; // = luma.png
      ${body}`;
    const { program, diagnostics } = compile({ 'fade.glsl': source });
    expect(initials(program)).toEqual({ a: [0.5], b: [1, -2], c: [3, 3], d: [4, 5], e: [4, 5], f: [1] });
    expect([diagnostics, program.dialect]).toEqual([[], { name: 'transition' }]);
  });

  test('one that was ported from Shadertoy may keep a mainImage of its own', () => {
    const source = `vec4 mainImage(vec2 uv) { return vec4(ratio); }\n${body}`;
    expect(programOf({ 'fade.glsl': source }).dialect.name).toBe('transition');
  });

  test('a default that cannot be used is a warning', () => {
    const source = `uniform float a; // = PI / 2\nuniform vec3 b; // = vec2(1, 2)\nuniform float c; // = 1.0 / 3.0\n${body}`;
    expect(places(compile({ 'fade.glsl': source })).sort()).toEqual(
      [1, 2, 3].map((line) => `fade.glsl:${line} dialect/default`),
    );
  });
});

describe('ISF', () => {
  const header = (json) => `/*${JSON.stringify(json, null, 1)}*/\n`;

  test('the header gives uniforms, their defaults, and the passes', () => {
    const INPUTS = [
      { NAME: 'inputImage', TYPE: 'image' },
      { NAME: 'amount', TYPE: 'float', DEFAULT: 0.25 },
      { NAME: 'mode', TYPE: 'long', DEFAULT: 2 },
      { NAME: 'on', TYPE: 'bool', DEFAULT: 1 },
      { NAME: 'reset', TYPE: 'event' },
      { NAME: 'at', TYPE: 'point2D', DEFAULT: [1, 2] },
      { NAME: 'tint', TYPE: 'color', DEFAULT: [0, 0.5, 1, 1] },
    ];
    const PASSES = [{ TARGET: 'small', FLOAT: true, WIDTH: 'max(floor($WIDTH / 4), 1) - $amount', HEIGHT: 2 }, {}];
    const code =
      'void main() { gl_FragColor = IMG_THIS_PIXEL(small) + IMG_PIXEL(noise, at) + IMG_NORM_PIXEL(inputImage, at); }';
    const program = programOf({
      'a.fs': header({ INPUTS, PASSES, IMPORTED: { noise: { PATH: 'noise.png' } } }) + code,
    });
    expect(initials(program)).toEqual({ amount: [0.25], mode: [2], on: [1], at: [1, 2], tint: [0, 0.5, 1, 1] });
    expect(program.dialect).toEqual({
      name: 'isf',
      passes: [
        { target: 'small', float: true, width: ['-', ['max', ['floor', ['/', 'WIDTH', 4]], 1], 'amount'], height: 2 },
        { float: false },
      ],
      images: { noise: ['noise.png'] },
      events: ['reset'],
    });
  });

  test('a vertex file takes the header of the fragment file beside it', () => {
    const files = {
      'a.vs': 'varying float v;\nvoid main() { isf_vertShaderInit(); v = gain / RENDERSIZE.x; }',
      'a.fs':
        '/*{ "INPUTS": [{ "NAME": "gain", "TYPE": "float", },], }*/ varying float v; void main() { gl_FragColor = vec4(v); }',
    };
    expect(check('a.vs', files).diagnostics).toEqual([]);
    expect(compiler.compile(['a.vs', 'a.fs'], { host: hostOf(files) }).diagnostics).toEqual([]);
  });

  test.each([
    ['/*{\n"INPUTS": [\n{ "NAME": "a" "TYPE": "float" }]}*/', 3, 'not valid JSON'],
    ['/*{\n"INPUTS": [\n{ "NAME": "a", "TYPE": "double" }]}*/', 3, "the input 'a' has no TYPE that ISF knows"],
    ['/*{\n"INPUTS": [\n{ "NAME": "a; float b", "TYPE": "float" }]}*/', 3, 'cannot name a uniform'],
    ['/*{\n"INPUTS": 4 }*/', 2, 'INPUTS must be a list of objects'],
    ['/*{ "PASSES": [\n{ "TARGET": "a", "WIDTH": "$SIZE / 2" }]}*/', 2, "cannot hold '$SIZE'"],
  ])('a fault in the header stands at its line: %s', (source, line, message) => {
    const result = check('a.fs', { 'a.fs': `${source}\nvoid main() { gl_FragColor = vec4(TIME); }` });
    expect(places(result)).toEqual([`a.fs:${line} dialect/header`]);
    expect(result.diagnostics[0].message).toContain(message);
  });
});

describe('libretro', () => {
  const source = (color) => `#pragma parameter GAIN "Gain, in steps" -1.5 -2.0 2.0 0.5
    #ifdef PARAMETER_UNIFORM
    uniform float GAIN;
    #endif
    #pragma stage vertex
    #if defined(VERTEX)
    attribute vec4 VertexCoord;
    void main() { gl_Position = VertexCoord; }
    #elif defined(FRAGMENT)
    void main() { gl_FragColor = ${color}; }
    #pragma stage fragment
    #endif`;

  test('one file is both stages, whatever it is called, and parameters give defaults', () => {
    const { program, stages } = compile({ 'crt-geom.glsl': source('vec4(GAIN)') });
    expect([stages, initials(program)]).toEqual([['vertex', 'fragment'], { GAIN: [-1.5] }]);
    expect(places(check('crt-geom.glsl', { 'crt-geom.glsl': source('missing') }))).toEqual([
      'crt-geom.glsl:10 glsl/undeclared',
    ]);
  });
});

describe('three.js', () => {
  // Beside this file, so that the installed three is found.
  const installed = (files, options) =>
    compiler.compile(
      Object.entries(files).map(([name, source]) => ({ path: join(import.meta.dirname, name), source })),
      options,
    );
  const vertex = `varying vec2 vUv;
    #include <common>
    #include <fog_pars_vertex>
    void main() { vUv = uv; vec4 mvPosition = modelViewMatrix * vec4(position, 1.0); gl_Position = projectionMatrix * mvPosition;
    #include <fog_vertex>
    }`;
  const fragment = `varying vec2 vUv; uniform sampler2D map;
    #include <fog_pars_fragment>
    void main() { gl_FragColor = texture2D(map, vUv) * luminance(cameraPosition);
    #include <tonemapping_fragment>
    #include <colorspace_fragment>
    #include <fog_fragment>
    }`;
  const uniformsOf = ({ program }) => program.reflection.blocks[0].members.map(({ name }) => name);

  test('implicit names and chunks work, and defines turn their parts on', () => {
    const plain = installed({ 'a.vert': vertex, 'a.frag': fragment });
    expect([plain.diagnostics, plain.program.dialect]).toEqual([
      [],
      { name: 'three', macros: ['USE_FOG', 'FOG_EXP2', 'TONE_MAPPING'], encodesLast: true },
    ]);
    expect(plain.program.variants.map(({ defines }) => Object.keys(defines))).toEqual([
      ['USE_FOG'],
      ['USE_FOG', 'FOG_EXP2'],
    ]);
    expect(plain.program.reflection.attributes.map(({ name }) => name)).toEqual(['position', 'uv']);
    expect(uniformsOf(plain)).not.toContain('fogColor');
    const full = installed({ 'a.vert': vertex, 'a.frag': fragment }, { defines: { USE_FOG: '', TONE_MAPPING: '' } });
    expect(uniformsOf(full)).toEqual(expect.arrayContaining(['fogColor', 'toneMappingExposure']));
  });

  test('GLSL3 brings its own output, and a raw shader its own declarations', () => {
    const raw =
      'uniform mat4 projectionMatrix; in vec4 position; void main() { gl_Position = projectionMatrix * viewMatrix * position; }';
    const { program, diagnostics } = installed({
      'a.vert': raw,
      'a.frag': 'out vec4 own; void main() { own = vec4(1); }',
    });
    expect([diagnostics, program.reflection.outputs.map(({ name }) => name)]).toEqual([[], ['own']]);
  });

  test("a fault in a chunk stands at the chunk's line, with the way there", () => {
    const [fault] = installed(
      { 'a.frag': 'void main() {\n#include <alphatest_fragment>\n}' },
      { defines: { USE_ALPHATEST: '' } },
    ).diagnostics;
    expect(fault.file).toMatch(/ShaderChunk\/alphatest_fragment\.glsl\.js$/);
    expect([fault.lineText, fault.includedFrom[0].line]).toEqual([expect.stringContaining('diffuseColor'), 2]);
    expect(frames(installed({ 'a.frag': '#include <comon>\nvoid main() {}' }).diagnostics)).toContain(
      "the three.js chunk 'comon'",
    );
  });

  test('without three, only chunks are missing', () => {
    const files = {
      'a.vert': 'void main() { gl_Position = vec4(position, 1.0); }',
      'a.frag': 'void main() { gl_FragColor = vec4(1); }',
    };
    expect(compile(files).diagnostics).toEqual([]);
    expect(frames(compile({ ...files, 'a.frag': fragment }).diagnostics)).toContain('install three');
  });
});
