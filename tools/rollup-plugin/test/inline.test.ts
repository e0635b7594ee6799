import { symlinkSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { join } from 'node:path';
import type { CompiledProgram } from '@biprism/device';
import biprism from '@biprism/rollup-plugin';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup, type Plugin } from 'rollup';
import { expect, test } from 'vitest';
import { withRollup, withVite } from './bundle.js';
import { evaluate, project, threePackage, uniformsOf } from './project.js';

/** A project with three.js installed. In its files, ´ stands for a backtick and § for a dollar. */
function app(files: Record<string, string>): string {
  const written = Object.entries(files).map(([path, text]) => [path, text.replaceAll('´', '`').replaceAll('§', '$')]);
  const root = project({ ...threePackage, ...Object.fromEntries(written) });
  symlinkSync(join(import.meta.dirname, '../../../node_modules/three'), join(root, 'node_modules/three'), 'junction');
  return root;
}

const imports = `import { GlslMaterial, glsl } from '@biprism/three';`;
const paint = (name: string) => `uniform vec4 ${name}; void main() { gl_FragColor = ${name}; }`;
const built = async (main: string, files = {}) => evaluate((await withRollup(app({ 'main.js': main, ...files }))).code);
const own = ({ program }: { program: CompiledProgram }) => uniformsOf(program).filter((name) => name.startsWith('u'));

test('marked stages become one shared program, and their text leaves the bundle', async () => {
  const root = app({
    'main.js': `export * from './shader.ts';`,
    'shader.ts': `import { glsl as shader } from '@biprism/three';
      import * as ours from '@biprism/three';
      const fragmentShader: string = shader´
        #include <common>
        uniform float uAngle; // A remark.
        void main() { gl_FragColor = vec4(pow2(uAngle / PI)); }´;
      export const make = <T,>(extra: T) => ({
        vertexShader: ours.glsl´uniform vec3 uShift; void main() { gl_Position = vec4(position + uShift, 1.0); }´,
        extra,
        fragmentShader,
      }) as const;`,
  });
  const { code } = await withVite(root);
  const { make } = await evaluate(code);
  expect(Object.keys(make(1))).toEqual(['extra', 'program']);
  expect(own(make(1))).toEqual(['uAngle', 'uShift']);
  expect(make(1).program).toBe(make(2).program);
  expect(make(1).program.dialect.name).toBe('three');
  expect(code).not.toContain('A remark');
});

test('a GlslMaterial’s strings are taken unmarked, whether or not they declare all themselves', async () => {
  const { quoted, raw, signless, member, other } = await built(`${imports}
    const Shader = { fragmentShader: /* glsl */ ´${paint('uMember')}´ };
    export const quoted = new GlslMaterial({ fragmentShader: '${paint('uQuoted')}' });
    export const member = new GlslMaterial({ fragmentShader: Shader.fragmentShader });
    export const raw = new GlslMaterial({
      vertexShader: 'attribute vec4 position; void main() { gl_Position = position; }',
      fragmentShader: 'uniform sampler2D texture; void main() { gl_FragColor = texture2D(texture, vec2(0.5)); }',
    });
    export const signless = new GlslMaterial({
      vertexShader: 'vec4 lift(vec3 position) { return position.xyzz; } void main() { gl_Position = lift(position); }',
    });
    export const other = { fragmentShader: '${paint('uOther')}' };`);
  expect([own(quoted), own(member)]).toEqual([['uQuoted'], ['uMember']]);
  expect(quoted.program.reflection.attributes).toMatchObject([{ name: 'position' }]);
  expect(raw.program.dialect).toBeUndefined();
  expect(signless.program.dialect.name).toBe('three');
  expect(other).toEqual({ fragmentShader: paint('uOther') });
});

test('literal defines are compiled in as three.js would write them', async () => {
  const root = app({
    'main.js': `${imports}
      const COUNT = 3;
      export default new GlslMaterial({
        defines: { COUNT, EMPTY: '', 'ON': true, OFF: false, LOW: -0.5, WHOLE: 2.0 },
        fragmentShader: 'uniform vec4 uList[COUNT]; void main() { EMPTY gl_FragColor = ON ? uList[WHOLE] : vec4(LOW); }',
      });`,
  });
  const { program } = (await evaluate((await withRollup(root, { defines: { OFF: 1, COUNT: 9, ALL: 1 } })).code))
    .default;
  expect(program.defines).toEqual({ COUNT: '3', EMPTY: '', ON: 'true', LOW: '-0.5', WHOLE: '2', ALL: '1' });
});

test('what is known only at run time is left alone', async () => {
  const { all } = await built(`${imports}
    const fragmentShader = glsl´${paint('uOuter')}´;
    let changing = 'a';
    const Patched = { fragmentShader: 'b' };
    Patched.fragmentShader += 'c';
    export const all = [
      new GlslMaterial({ vertexShader: glsl´§{1}´, fragmentShader }),
      new GlslMaterial({ fragmentShader: changing }),
      new GlslMaterial({ fragmentShader: Patched.fragmentShader }),
      new GlslMaterial({ fragmentShader, defines: { SEED: Math.random() } }),
      new GlslMaterial({ ...{ vertexShader: 'd' }, fragmentShader }),
      (({ fragmentShader }) => new GlslMaterial({ fragmentShader }))({ fragmentShader: 'e' }),
      (() => { { var fragmentShader = 'f'; } return new GlslMaterial({ fragmentShader }); })(),
      ((glsl) => ({ fragmentShader: glsl´g´ }))(String.raw),
    ];`);
  const outer = paint('uOuter');
  expect(all.map((one: { fragmentShader: string }) => one.fragmentShader)).toEqual([
    outer,
    'a',
    'bc',
    outer,
    outer,
    'e',
    'f',
    'g',
  ]);
});

test('two imported stages are linked, also when they show no sign of three.js or come as text', async () => {
  const { linked, raw } = await built(
    `import vertexShader from './sea/vertex.glsl';
    import fragmentShader from './sea/fragment.glsl';
    import text from './sand.frag?raw';
    ${imports}
    export const linked = new GlslMaterial({ vertexShader, side: 2, fragmentShader, defines: { N: 2 } });
    export const raw = new GlslMaterial({ fragmentShader: text, vertexShader });`,
    {
      'sea/vertex.glsl': 'uniform float uSize; void main() { gl_Position = vec4(position * uSize, 1.0); }',
      'sea/fragment.glsl': 'uniform vec4 uList[N]; void main() { gl_FragColor = uList[1]; }',
      'sand.frag': paint('uSand'),
    },
  );
  expect([own(linked), own(raw)]).toEqual([
    ['uList', 'uSize'],
    ['uSand', 'uSize'],
  ]);
  expect([linked.side, linked.vertexShader, raw.fragmentShader]).toEqual([2, undefined, undefined]);
});

test('a material’s defines reach the shader that it imports', async () => {
  const { two, five, bare, shared } = await built(
    `${imports}
    import program from './list.frag';
    import tinted from './tinted.frag?define=A=1,B=1';
    export const two = new GlslMaterial({ program, defines: { COUNT: 2, PAIR: '1, 2 & 3', OFF: false } });
    export const five = new GlslMaterial({ program: program, defines: { COUNT: 5, EMPTY: '' } });
    export const shared = new GlslMaterial({ program: tinted, defines: { B: 2 } });
    export const bare = tinted;`,
    { 'list.frag': 'uniform vec4 list[COUNT]; void main() { gl_FragColor = list[1]; }', 'tinted.frag': paint('tint') },
  );
  expect(two.program.defines).toEqual({ COUNT: '2', PAIR: '1, 2 & 3' });
  expect(five.program.defines).toEqual({ COUNT: '5', EMPTY: '' });
  expect([shared.program.defines, bare.defines]).toEqual([
    { A: '1', B: '2' },
    { A: '1', B: '1' },
  ]);
});

test.each([
  ['a template', '\n', '´void main() {\n  gl_FragColor = absent; }´', 3, 17],
  ['a template with CRLF', '\r\n', '´void main() {\r\n\r\n  gl_FragColor = absent; }´', 4, 17],
  ['a string with escapes', '\n', `'void main() {\\n\\t\\x20\\u{20}gl_FragColor = \\\n absent; }'`, 3, 1],
])('an error in %s stands at the module’s own line', async (_name, lineEnd, literal, line, column) => {
  const root = app({ 'main.js': `\ufeff${imports}${lineEnd}new GlslMaterial({ fragmentShader: ${literal} });` });
  await expect(withRollup(root)).rejects.toMatchObject({
    loc: { file: join(root, 'main.js'), line, column },
    frame: expect.stringMatching(/absent; \}['`] \}\);/),
  });
});

test('notes, includes and warnings point into the module too', async () => {
  const main = (fragment: string) => `${imports}
new GlslMaterial({
  vertexShader: ´varying vec2 place; void main() { place = uv; gl_Position = vec4(position, 1.0); }´,
  fragmentShader: ´
${fragment}´,
});`;
  const mismatch = app({ 'main.js': main('varying vec4 place; void main() { gl_FragColor = place; }') });
  await expect(withRollup(mismatch)).rejects.toMatchObject({ frame: expect.stringContaining('main.js:3:31') });
  const included = app({ 'main.js': main('#include "b.glsl"'), 'b.glsl': 'void main() { absent; }' });
  await expect(withRollup(included)).rejects.toMatchObject({
    frame: expect.stringMatching(/included from .*main.js:5/),
  });
  const { warnings } = await withRollup(app({ 'main.js': main(`#extension GL_FOO_bar : enable\n${paint('a')}`) }));
  expect(warnings[0]).toMatch(/main.js \(5:11\).*GL_FOO_bar/);
});

test('the source map leads past a program to the module’s own lines', async () => {
  const { code, map } = await withRollup(
    app({
      'main.js': `${imports}\nexport const a = { fragmentShader: glsl´\n\n${paint('a')}´ };\nconsole.log('after');`,
    }),
  );
  const line = code.split('\n').findIndex((text) => text.includes('after'));
  const entry = new SourceMap(map as unknown as SourceMapPayload).findEntry(line, 0);
  expect(entry).toMatchObject({ originalLine: 4, originalColumn: 0 });
});

test('reads JSX, and the scripts of a component', async () => {
  // It does what a framework's plugin does with the scripts.
  const scripts: Plugin = {
    name: 'scripts',
    transform: (code, id) =>
      id.endsWith('.vue')
        ? [...code.matchAll(/^<script.*\n([^]*?)<\/script>/gm)].map(([, text]) => text).join('')
        : null,
  };
  const component = app({
    'A.vue': `<!-- <script> -->\n<script>\n${imports}\nconst fragmentShader = '${paint('uVue')}';\n</script>
<script setup lang="ts" generic="T extends A<B>">\nexport default new GlslMaterial({ fragmentShader });\n</script>`,
  });
  const bundle = await rollup({ input: join(component, 'A.vue'), plugins: [scripts, biprism(), nodeResolve()] });
  expect(own((await evaluate((await bundle.generate({})).output[0].code)).default)).toEqual(['uVue']);

  const jsx = app({
    'main.js': `export { default } from './a.tsx';`,
    'a.tsx': `/** @jsxRuntime classic */ /** @jsx h */ ${imports}
      const h = (_: string, properties: object) => properties;
      export default <mesh material={new GlslMaterial({ fragmentShader: '${paint('uJsx')}' })} />;`,
  });
  expect(own((await evaluate((await withVite(jsx)).code)).default.material)).toEqual(['uJsx']);
});
