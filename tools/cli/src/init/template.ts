import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { statOf, withSlashes } from '../files.js';
import { packageFolder } from '../version.js';
import type { Manifest } from './manifest.js';
import type { Origin } from './origin.js';

/** The real path of a folder that may not exist yet. A relative dependency counts from there. */
const realFolder = (folder: string): string =>
  statOf(folder) ? realpathSync(folder) : join(realFolder(dirname(folder)), basename(folder));

function appManifest(folder: string, origin: Origin): Manifest {
  const place = realFolder(resolve(folder));
  const ours = (...shortNames: string[]): Record<string, string> =>
    origin.kind === 'git'
      ? {}
      : Object.fromEntries(
          shortNames.map((name) => [`@biprism/${name}`, `file:${withSlashes(relative(place, origin.pathOf(name)))}`]),
        );
  const words = basename(place)
    .toLowerCase()
    .match(/[a-z\d]+/g);
  const app = {
    name: words && words.join('-') !== 'biprism' ? words.join('-') : 'biprism-app',
    private: true,
    type: 'module',
    scripts: {
      dev: 'vite',
      build: 'vite build',
      check: 'biprism check src --max-warnings 0 && biprism types src && tsc',
    },
    dependencies: origin.kind === 'git' ? { biprism: origin.url } : ours('device', 'mesh', 'scene'),
    devDependencies: { ...ours('cli', 'rollup-plugin'), typescript: '~6.0.3', vite: '^8.4.4' },
  };
  return app;
}

/** The app's manifest, and its other files by their paths within `folder`. */
export function appFiles(folder: string, origin: Origin): { manifest: Manifest; files: Map<string, string> } {
  const template = join(packageFolder(), 'template');
  const files = new Map<string, string>();
  for (const name of readdirSync(template, { recursive: true, encoding: 'utf8' }).sort()) {
    if (!statOf(join(template, name))?.isFile()) continue;
    const text = readFileSync(join(template, name), 'utf8');
    // The template's .gitignore and .github have no dot, as npm would not pack the first.
    const path = withSlashes(name).replace(/^git/, '.git');
    files.set(path, origin.kind === 'git' ? text.replaceAll('@biprism/', 'biprism/') : text);
  }
  return { manifest: appManifest(folder, origin), files };
}
