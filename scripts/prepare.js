// Builds the root package for `npm install git+…`, which runs this twice: after installing the clone's own
// dependencies, and before packing it. Only the second builds, so `npm ci` in a checkout builds nothing.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { buildPublicPackages } from './packages.js';
import { writeRootEntries } from './root-entries.js';
import { root, run } from './run.js';

const { npm_command: command, npm_config_local_prefix: project } = process.env;
const isOwnProject = project && existsSync(project) && realpathSync(project) === realpathSync(root);
const isGlobal = process.env.npm_config_global === 'true';

// npm passes --global on to the clone's own install, and ends with a link to a folder that it has deleted.
if (isGlobal && process.env._PACOTE_NO_PREPARE_) {
  console.error('npm cannot install Biprism globally from git. Install it in a project, or in a clone run');
  console.error('  npm run pack && npm install --global ./tarballs/biprism-cli-*.tgz');
  process.exit(1);
}

if (!isOwnProject || isGlobal || ['pack', 'run', 'run-script'].includes(command)) {
  // The outer npm's settings, such as --prefix, are for the other project.
  for (const name of ['prefix', 'local_prefix', 'global', 'workspace']) delete process.env[`npm_config_${name}`];
  if (!existsSync(join(root, 'node_modules/turbo'))) run('npm ci --include=dev');
  run(buildPublicPackages);
  writeRootEntries(join(root, 'dist'));
}
