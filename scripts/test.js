// `npm test`: everything from a fresh clone to the test results. Arguments go to Vitest.
import { install, isInstalled } from './run.js';
import { finish, step } from './steps.js';

const node = (...args) => [process.execPath, ...args];

async function setUp() {
  if (!isInstalled() && !(await step('install', install))) return false;
  if (!(await step('build capture', 'npm run build -- --filter=@biprism/capture'))) return false;
  // Installing a browser is mostly waiting, so the build goes on meanwhile.
  const steps = [step('browser', node('scripts/ensure-browser.js')), step('build', 'npm run build')];
  return (await Promise.all(steps)).every(Boolean);
}

async function staticChecks() {
  const checks = {
    lint: node('node_modules/eslint/bin/eslint.js', '.'),
    types: node('node_modules/typescript/bin/tsc'),
    docs: node('tools/checks/src/check-docs.js'),
    api: node('tools/checks/src/check-api.js'),
    tarballs: node('tools/checks/src/check-tarballs.js'),
  };
  for (const [name, command] of Object.entries(checks)) await step(name, command, { beside: true });
}

// Vitest leaves a core free for much of its run, which the static checks take.
const vitest = node('node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2));
if (await setUp()) await Promise.all([step('vitest', vitest), staticChecks()]);
finish();
