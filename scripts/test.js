// `npm test`: everything from a fresh clone to the test results. Arguments go to Vitest.
import { spawnSync } from 'node:child_process';
import { installIfNeeded, root, run } from './run.js';

installIfNeeded();
run('npm run build');

const { ensureBrowser } = await import('../tools/capture/dist/index.js');
try {
  console.log(`Browser: ${ensureBrowser()}`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}

run('npm run lint');
run('npm run typecheck');

// No shell, so that an argument with spaces or a pattern arrives as it was typed.
const vitest = [`${root}node_modules/vitest/vitest.mjs`, 'run', ...process.argv.slice(2)];
process.exit(spawnSync(process.execPath, vitest, { cwd: root, stdio: 'inherit' }).status ?? 1);
