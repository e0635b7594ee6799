// `npm run test:firefox -- [word...] [--no-build] [--vitest-option=value...]`: the device's and the scene's browser
// tests and the examples, on both backends. Words choose the test files and examples whose names contain one.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { ensureFirefox, needsDisplay } from './firefox/requirements.js';
import { installIfNeeded, root, run } from './run.js';

const given = process.argv.slice(2);
const words = given.filter((argument) => !argument.startsWith('-'));
const options = given.filter((argument) => argument.startsWith('-') && argument !== '--no-build');

const env = { ...process.env };
try {
  env.BIPRISM_FIREFOX = ensureFirefox();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
console.log(`Browser: ${env.BIPRISM_FIREFOX}`);

if (!given.includes('--no-build')) {
  installIfNeeded();
  run('npm run build');
}

const course = `${root}examples/src/course`;
const chosen = readdirSync(course).filter(
  (id) => existsSync(`${course}/${id}/main.ts`) && words.some((word) => id.includes(word)),
);
if (chosen.length > 0) env.EXAMPLES = chosen.join();
const files = chosen.length > 0 ? [...words, 'examples.e2e'] : words;

const [command, ...parameters] = [
  ...(needsDisplay ? ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1200x24'] : []),
  ...[process.execPath, `${root}node_modules/vitest/vitest.mjs`, 'run', '--config', 'scripts/firefox/vitest.config.js'],
  ...files,
  ...options,
];
process.exit(spawnSync(command, parameters, { cwd: root, env, stdio: 'inherit' }).status ?? 1);
