import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../errors.js';
import { isWithin, statOf, withSlashes, writeFiles } from '../files.js';
import { extendManifest, usesBiprism } from '../init/manifest.js';
import { findOrigin } from '../init/origin.js';
import { appFiles } from '../init/template.js';
import { note } from '../terminal.js';

/** A new repository often has these, and the app works without its own. */
const dispensable = ['README.md', '.gitignore'];

/** A link to nothing counts too. */
function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

export default function init(folder: string, { from }: { from?: string }): void {
  if (statOf(folder)?.isDirectory() === false) throw new UsageError(`${folder} is a file. Name a folder.`);
  const origin = findOrigin(from);
  const { manifest, files } = appFiles(folder, origin);
  const manifestPath = join(folder, 'package.json');
  const extending = usesBiprism(manifestPath);
  if (!extending) files.set('package.json', `${JSON.stringify(manifest, null, 2)}\n`);

  const taken = [...files.keys()].filter((name) => isTaken(join(folder, name)));
  const clashes = taken.filter((name) => !dispensable.includes(name)).map((name) => withSlashes(join(folder, name)));
  if (clashes.length > 0) {
    throw new UsageError(`Nothing was written, as that would overwrite ${clashes.join(', ')}. Name a new folder.`);
  }

  const fresh = [...files].filter(([name]) => !taken.includes(name));
  const outputs = new Map(fresh.map(([name, text]) => [join(folder, name), text]));
  if (extending) outputs.set(manifestPath, extendManifest(manifestPath, manifest));
  writeFiles(outputs);

  for (const path of outputs.keys()) console.log(withSlashes(path));
  for (const name of taken) note(`Your ${name} stays as it is.`);
  if (extending) note('package.json gained the scripts and dependencies that it lacked.');
  if (origin.kind === 'git' ? origin.url.startsWith('git+file:') : !isWithin(origin.pathOf('scene'), folder)) {
    note('The app gets Biprism from elsewhere on this machine. For CI, use a git URL, or tarballs inside the app.');
  }
  console.error(`Next, in ${folder === '.' ? 'this folder' : folder}: npm install, then npm run dev.`);
}
