import { expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { createCompiler, programModule } from '../dist/browser.js';
import { onBoth } from './evaluate.js';

const source =
  '#version 330\nuniform int n = 3; out vec4 color; void main() { color = vec4(n - -n, n + +n, - -n, n / n); }';

test('the built compiler runs in a browser, with the same output as in Node', async () => {
  const compiler = await createCompiler({
    host: { readFile: (path) => (path === 'lib/body.glsl' ? source : undefined) },
  });
  const { program } = compiler.compile([{ path: 'a.frag', source: '#include "lib/body.glsl"' }]);
  expect(program).toEqual(await commands.compileGlsl({ 'a.frag': source }));

  const { diagnostics } = compiler.check({ path: 'a.frag', source: 'void main() {\n  gl_FragColor = vec3(1);\n}' });
  expect(diagnostics).toMatchObject([{ line: 2, column: 16, message: 'cannot assign vec3 to vec4' }]);
});

onBoth('a minified module draws the same, with a decoded attribute too', async (gpu) => {
  const compiled = await commands.compileGlsl({
    'a.vert': 'in float x; flat out int n; void main() { n = int(x); gl_Position = vec4(0, 0, 0, 1); }',
    'a.frag': source.replace('uniform int n = 3', 'flat in int n'),
  });
  const module = new Blob([programModule(compiled, { minify: true })], { type: 'text/javascript' });
  const { default: program } = await import(/* @vite-ignore */ URL.createObjectURL(module));
  const vertices = gpu.floats({ x: { format: 'float32', decode: { scale: [2], offset: [1] } } }, [1]);
  const pipeline = gpu.device.createPipeline({ program });
  expect(await gpu.values(1, 1, { pipeline, vertices, primitive: 'points' })).toEqual([6, 6, 3, 1]);
});
