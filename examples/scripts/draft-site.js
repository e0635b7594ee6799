// Builds some examples alone, from the packages' sources, so that trying one needs no other build.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, mergeConfig } from 'vite';
import { gallery } from '../vite.config.js';

const packages = join(import.meta.dirname, '../../packages');
const runtime = '(device|math|mesh|scene|webgl2|webgpu)';
const alias = [
  { find: new RegExp(`^@biprism/${runtime}$`), replacement: `${packages}/$1/src/index.ts` },
  { find: new RegExp(`^@biprism/${runtime}/(?!glsl/)(.+)$`), replacement: `${packages}/$1/src/$2.ts` },
];

/** Returns the temporary folder that holds the site, and a function that removes it. */
export async function buildDraft(ids) {
  const missing = ids.find((id) => !existsSync(join(import.meta.dirname, '../src/course', id, 'main.ts')));
  if (missing) throw new Error(`There is no example "${missing}": src/course/${missing}/main.ts is missing.`);
  const folder = mkdtempSync(join(tmpdir(), 'biprism-gallery-'));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const draft = {
    configFile: false,
    logLevel: 'warn',
    resolve: { alias },
    build: {
      outDir: folder,
      emptyOutDir: false,
      minify: false,
      rolldownOptions: { checks: { bundlerTimings: false } },
    },
  };
  try {
    await build(mergeConfig(gallery(ids), draft));
  } catch (error) {
    remove();
    throw error;
  }
  return { folder, remove };
}
