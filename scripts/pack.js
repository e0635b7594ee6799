// `npm run pack [-- folder]`: a tarball of each public package, by default in tarballs/.
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildPublicPackages } from './packages.js';
import { installIfNeeded, root, run } from './run.js';
import { packTarballs } from './tarballs.js';

const [folder, ...rest] = process.argv.slice(2);
const destination = folder ? resolve(process.env.INIT_CWD ?? '.', folder) : join(root, 'tarballs');
if (rest.length > 0 || folder?.startsWith('-') || statSync(destination, { throwIfNoEntry: false })?.isFile()) {
  console.error('Usage: npm run pack [-- <folder for the tarballs>]');
  process.exit(2);
}

installIfNeeded();
run(buildPublicPackages);
for (const path of packTarballs(destination)) console.log(path);
