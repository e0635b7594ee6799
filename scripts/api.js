// `npm run api`: rewrites the API reports in api/ and the reference in docs/api/.
import { buildPublicPackages } from './packages.js';
import { installIfNeeded, run } from './run.js';

installIfNeeded();
run(buildPublicPackages);
run('node tools/checks/src/check-api.js --write');
