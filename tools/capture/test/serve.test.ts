import { serve } from '@biprism/capture';
import { expect, onTestFinished, test } from 'vitest';

test('serves files from memory and folders from disk, and nothing above them', async () => {
  const site = await serve({ 'index.html': 'é', '/a b.js': Uint8Array.of(49), tests: { folder: import.meta.dirname } });
  onTestFinished(() => site.close());
  const get = (path: string) => fetch(site.url + path);

  expect(site.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await get('?example=1')).text()).toBe('é');
  expect((await get('a b.js')).headers.get('content-type')).toContain('text/javascript');
  expect(await (await get('tests/serve.test.ts')).text()).toContain('this very text');
  for (const path of ['missing', 'tests', 'tests/..%2Fpackage.json', '%zz']) expect((await get(path)).status).toBe(404);
});

test('refuses a folder that is not there', async () => {
  await expect(serve('no-such-folder')).rejects.toThrow('no-such-folder');
});
