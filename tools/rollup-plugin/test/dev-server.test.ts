import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import biprism from '@biprism/rollup-plugin';
import { createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fragment, project, threePackage, uniformsOf, vertex } from './project.js';

async function serve(root: string) {
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [biprism({ includeDirectories: ['lib'] })],
    server: { host: '127.0.0.1', port: 0, watch: { usePolling: true, interval: 20 } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  await expect.poll(() => server.watcher.getWatched()[join(root, 'lib')]).toBeDefined();
  const get = (path: string) => fetch(new URL(path, server.resolvedUrls!.local[0]));
  const main = async () => (await get('src/main.js')).text();
  const shaderUrl = /from "(.+?)"/.exec(await main())![1];
  const program = async () => JSON.parse(/let program = (\{[^]*?\n\});/.exec(await (await get(shaderUrl)).text())![1]);
  return {
    main,
    program,
    sent: vi.spyOn(server.environments.client.hot, 'send'),
    status: async () => (await get(shaderUrl)).status,
    uniforms: async () => uniformsOf(await program()),
  };
}

const patient = { timeout: 30_000 };

test('serves a mixed program, and compiles it again when an include changes', async () => {
  const root = project({
    'src/main.js': `export { default } from "./shaders/a.frag?with=../common.vert";`,
    'src/shaders/a.frag': fragment('tint + EXTRA', '#include <extra.glsl>'),
    'common.vert': vertex('scale'),
    'lib/extra.glsl': 'uniform vec4 before;\n#define EXTRA before',
  });
  const { uniforms } = await serve(root);
  expect(await uniforms()).toEqual(['before', 'scale', 'tint']);
  writeFileSync(join(root, 'lib/extra.glsl'), 'uniform vec4 after;\n#define EXTRA after');
  await expect.poll(uniforms, patient).toEqual(['after', 'scale', 'tint']);
});

test('reloads once a missing include is written, and picks up a new sibling', async () => {
  const root = project({
    'src/main.js': `export { default } from "./a.frag";`,
    'src/a.frag': fragment('tint', '#include <late.glsl>'),
    'lib/other.glsl': '',
  });
  const { sent, status, uniforms } = await serve(root);
  expect(await status()).toBe(500);
  writeFileSync(join(root, 'lib/late.glsl'), '// Here now.');
  await expect.poll(() => sent.mock.calls.flat(), patient).toContainEqual({ type: 'full-reload' });
  expect(await uniforms()).toEqual(['tint']);
  writeFileSync(join(root, 'src/a.vert'), vertex('scale'));
  await expect.poll(uniforms, patient).toEqual(['scale', 'tint']);
});

test('keeps an import’s macros and partners through its URL', async () => {
  const root = project({
    'src/main.js': `export { default } from "./a.frag?define=REST=(7 %2520 + 1),BOTH=1%262&with=../common.vert";`,
    'src/a.frag': fragment('tint'),
    'common.vert': vertex('scale'),
    'lib/other.glsl': '',
  });
  const { program, uniforms } = await serve(root);
  expect((await program()).defines).toEqual({ REST: '(7 %20 + 1)', BOTH: '1&2' });
  expect(await uniforms()).toEqual(['scale', 'tint']);
});

test('compiles inline stages again when their module or an include changes', async () => {
  const module = (color: string) => `import { glsl } from "@biprism/three";
    export default { fragmentShader: glsl\`#include "../lib/extra.glsl"
      uniform vec4 ${color};
      void main() { gl_FragColor = ${color} + EXTRA; }\` };`;
  const root = project({
    ...threePackage,
    'src/main.js': module('first'),
    'lib/extra.glsl': 'uniform vec4 before;\n#define EXTRA before',
  });
  const { main } = await serve(root);
  const names = async () =>
    [...(await main()).matchAll(/"name": "(first|second|before|after)"/g)].map(([, name]) => name);
  expect(await names()).toEqual(['before', 'first']);
  writeFileSync(join(root, 'src/main.js'), module('second'));
  await expect.poll(names, patient).toEqual(['before', 'second']);
  writeFileSync(join(root, 'lib/extra.glsl'), 'uniform vec4 after;\n#define EXTRA after');
  await expect.poll(names, patient).toEqual(['after', 'second']);
});
