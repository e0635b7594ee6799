import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import biprism from '@biprism/rollup-plugin';
import { createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fragment, project, uniformsOf, vertex } from './project.js';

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
  const shaderUrl = /from "(.+?)"/.exec(await (await get('src/main.js')).text())![1];
  return {
    sent: vi.spyOn(server.environments.client.hot, 'send'),
    status: async () => (await get(shaderUrl)).status,
    uniforms: async () =>
      uniformsOf(JSON.parse(/let program = (\{[^]*?\n\});/.exec(await (await get(shaderUrl)).text())![1])),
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
