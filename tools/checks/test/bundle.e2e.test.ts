import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { describe, expect, test } from 'vitest';

/** What docs/performance.md states. Raise it only with a reason. */
const maxKilobytes = 67.5;

/** Builds the packages' release files into an app, as a user's Vite does. */
async function bundle(input: string) {
  const options = { write: false, rollupOptions: { input } };
  const { output } = await build({ configFile: false, logLevel: 'error', build: options });
  return output.filter(({ type }) => type === 'chunk');
}

const litBox = join(import.meta.dirname, 'users/lit-box.js');
const modulesOf = (chunks) =>
  chunks.flatMap(({ modules }) => Object.keys(modules).filter((id) => modules[id].renderedLength > 0));

describe('a lit scene', async () => {
  const chunks = await bundle(litBox);

  test.each(['webgl2', 'webgpu'])(`downloads one backend, and at most ${maxKilobytes} KB gzipped, on %s`, (backend) => {
    const holds = (chunk, name) => modulesOf([chunk]).some((id) => id.includes(`/${name}/dist/`));
    const loaded = new Set(chunks.filter((chunk) => chunk.isEntry || holds(chunk, backend)));
    for (const { imports } of loaded) for (const name of imports) loaded.add(chunks.find((c) => c.fileName === name));
    expect(['webgl2', 'webgpu'].filter((name) => [...loaded].some((chunk) => holds(chunk, name)))).toEqual([backend]);
    const bytes = [...loaded].reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
    console.log(`A lit scene on ${backend}: ${bytes} bytes gzipped.`);
    expect(bytes).toBeLessThanOrEqual(1000 * maxKilobytes);
  });

  test('shares no chunk with a backend', () => {
    const backends = chunks.filter((chunk) => modulesOf([chunk]).some((id) => /\/web(gl2|gpu)\/dist\//.test(id)));
    expect(backends.map(({ imports }) => imports)).toEqual([[], []]);
  });

  test('ships no feature that it does not use', () => {
    const optional =
      /\/(shader|animation|impostors|techniques|controls|picking|profiler|loading|player|lighting|post|textures)\//;
    expect(modulesOf(chunks).filter((id) => optional.test(id))).toEqual([]);
  });
});
