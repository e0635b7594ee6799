// `npm run test:slow`: three.js's shaders, and every example on the minimum device. `npm test` has no time for them.
import { installIfNeeded, run } from './run.js';

installIfNeeded();
run('npm run build');
run('node scripts/ensure-browser.js');
process.env.BIPRISM_SLOW = '1';
run('vitest run packages/three/test/collection examples/test/minimum');
