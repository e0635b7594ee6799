import { run } from './run.js';

run(['turbo run build', ...process.argv.slice(2)].join(' '));
