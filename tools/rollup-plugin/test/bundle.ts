import { join } from 'node:path';
import biprism, { type BiprismOptions } from '@biprism/rollup-plugin';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';
import { build, createLogger } from 'vite';

export async function withRollup(root: string, options?: BiprismOptions) {
  const warnings: string[] = [];
  const bundle = await rollup({
    input: join(root, 'main.js'),
    plugins: [biprism(options), nodeResolve()],
    onwarn: ({ message }) => warnings.push(message),
  });
  const { code, map } = (await bundle.generate({ format: 'es', sourcemap: 'hidden' })).output[0];
  return { code, map: map!, warnings, watchFiles: bundle.watchFiles };
}

export async function withVite(root: string, options?: BiprismOptions) {
  const warnings: string[] = [];
  const result = await build({
    root,
    configFile: false,
    logLevel: 'silent',
    customLogger: { ...createLogger('silent'), warn: (message) => warnings.push(message) },
    plugins: [biprism(options)],
    build: { write: false, lib: { entry: 'main.js', formats: ['es'] } },
  });
  const [{ output }] = result as { output: { code: string }[] }[];
  return { code: output[0].code, warnings };
}
