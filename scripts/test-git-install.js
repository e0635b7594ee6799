// `npm run test:git-install`: installs the last commit from git, as a user would. That builds it all again, which is
// too slow for `npm test`.
import { installIfNeeded, run } from './run.js';

installIfNeeded();
run('npm run build -- --filter=@biprism/capture');
run('node scripts/ensure-browser.js');
run('vitest run --config tools/checks/git-install.config.js');
