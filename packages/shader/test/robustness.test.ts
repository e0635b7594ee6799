import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compiler } from './compile.js';

const source = `#version 330
#define SCALE(v, k) ((v) * (k))
#if defined(SCALE) && 1 + 1 == 2
struct Material { vec3 tint; sampler2D maps[2]; };
#endif
uniform Material material;
layout(std140) uniform Light { mat2 turn; float w[2]; } lights[2];
uniform float gain = 1.0 / 2;
in Data { flat int kind; vec2 uv; };
out vec4 color;
vec3 shade(Material m, inout float sum) { sum++; return m.tint * texture(m.maps[kind], uv).rgb; }
void main() {
  float sum = 0.0, list[] = float[](1.0, 2.0);
  for (int i = 0; i < list.length(); i++) sum += lights[i].w[i] * list[i];
  switch (kind) { case 0: sum = modf(sum, list[0]); default: sum = -sum; }
  color = vec4(SCALE(shade(material, sum), gain), isnan(sum) ? 0.0 : (lights[0].turn * uv).x);
}`;

const dialects = `#version 450
#pragma stage vertex
layout(push_constant) uniform Push { mat4 turn; } push;
out gl_PerVertex { vec4 gl_Position; float gl_ClipDistance[1]; vec4 gl_TexCoord[]; };
void main() { gl_Position = push.turn * ftransform(); gl_ClipDistance[0] = gl_Fog.end; gl_TexCoord[1] = gl_Color; }
#pragma stage fragment
layout(constant_id = 0) const int count = bitCount(3);
uniform texture2D images[count]; uniform sampler linear; uniform ivec2 grid[2][count];
void main() {
  ivec2 e;
  gl_FragColor = textureGather(sampler2D(images[1], linear), frexp(gl_TexCoord[1].st, e), 2);
  gl_FragDepth = bitfieldExtract(grid[1][e.x], 1, 2).x;
}`;

function expectSoundDiagnostics(text) {
  const { diagnostics, program } = compiler.compile([{ path: 'a.frag', source: text }]);
  expect(program === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  for (const { code, message, notes, line, column, lineText } of diagnostics) {
    expect(code).not.toBe('unsupported/translation');
    expect([message, ...notes].join()).not.toMatch(/bp_|undefined/);
    expect(lineText).toBe(text.split('\n')[line - 1]);
    expect(column).toBeLessThanOrEqual(lineText.length + 1);
  }
  return program;
}

test('a file that is cut short anywhere gets a diagnostic', () => {
  expect(expectSoundDiagnostics(source)).toBeDefined();
  for (let length = 0; length < source.length; length++) {
    expect(expectSoundDiagnostics(source.slice(0, length))).toBeUndefined();
  }
});

test.each([
  ['3.30', source, 1000],
  ['the other dialects', dialects, 600],
])('swapping tokens of %s at random never throws or leaks an internal name', (_, text, numRuns) => {
  expect(expectSoundDiagnostics(text)).toBeDefined();
  const pieces = text.split(/(\w+|\S)/);
  const token = fc.nat((pieces.length / 2 - 1) | 0).map((index) => 2 * index + 1);
  const edits = fc.array(fc.tuple(token, fc.option(token)), { minLength: 1, maxLength: 2 });
  const property = fc.property(edits, (list) => {
    const changed = [...pieces];
    for (const [target, from] of list) changed[target] = from === null ? '' : ` ${pieces[from]} `;
    expectSoundDiagnostics(changed.join(''));
  });
  fc.assert(property, { seed: 1, numRuns });
});

test("glslang.js leaves the process's handlers alone", async () => {
  const handlers = ['uncaughtException', 'unhandledRejection'].flatMap((event) => process.listeners(event));
  expect(handlers.map(String).filter((text) => /^function\(a\)\{throw a|onAbort/.test(text))).toEqual([]);
});
