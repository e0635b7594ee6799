// The public packages, read from their manifests, so that no list has to be kept in step by hand.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.js';

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The module entries, which leaves out patterns such as the scene's GLSL. One that has only types has no `code`. */
function entriesOf(folder, { name, exports }) {
  return Object.entries(exports)
    .filter(([, targets]) => targets.types)
    .map(([subpath, targets]) => ({
      name: name + subpath.slice(1),
      types: join(folder, targets.types),
      code: targets.default && join(folder, targets.default),
    }));
}

export const publicPackages = ['packages', 'tools']
  .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
  .filter((folder) => existsSync(join(folder, 'package.json')))
  .map((folder) => ({ folder, manifest: readManifest(folder) }))
  .filter(({ manifest }) => !manifest.private)
  .map(({ folder, manifest }) => ({
    folder,
    manifest,
    name: manifest.name,
    shortName: manifest.name.split('/')[1],
    entries: entriesOf(folder, manifest),
  }));

export const buildPublicPackages = `npm run build -- ${publicPackages.map(({ name }) => `--filter=${name}`).join(' ')}`;
