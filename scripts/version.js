// `npm run version-packages`: turns the changesets into versions and changelogs.
import { join } from 'node:path';
import { readManifest } from './packages.js';
import { installIfNeeded, root, run } from './run.js';

installIfNeeded();
run('changeset version');
// Changesets knows neither the root package nor the lock file.
run(`npm pkg set version=${readManifest(join(root, 'tools/cli')).version}`);
run('npm install --package-lock-only');
