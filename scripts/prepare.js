// Builds the root package for `npm install git+…`, which runs this twice: after installing the clone's own
// dependencies, and before packing it. Only the second builds, so `npm ci` in a checkout builds nothing.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { buildPublicPackages } from './packages.js';
import { writeRootEntries } from './root-entries.js';
import { root, run } from './run.js';

const { npm_command: command, npm_config_local_prefix: project } = process.env;
const isOwnProject = project && existsSync(project) && realpathSync(project) === realpathSync(root);

if (!isOwnProject || ['pack', 'run', 'run-script'].includes(command)) {
  // The outer npm's settings, such as --prefix or --omit, are for the other project.
  for (const name of ['prefix', 'local_prefix', 'global', 'workspace']) delete process.env[`npm_config_${name}`];
  if (!existsSync(join(root, 'node_modules/turbo'))) run('npm ci --include=dev');
  run(buildPublicPackages);
  writeRootEntries(join(root, 'dist'));
}
