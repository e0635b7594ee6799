// Installs what is missing, builds, and serves the examples on this machine. PORT picks the port.
import { installIfNeeded, root, run } from './run.js';

const port = Number(process.env.PORT || 4173);
if (!Number.isInteger(port) || port < 0 || port > 65535) {
  console.error(`PORT must be a whole number from 0 to 65535, not "${process.env.PORT}".`);
  process.exit(2);
}

installIfNeeded();
run('npm run build');

// Imported late, because it may only just have been installed.
const { preview } = await import('vite');
const server = await preview({
  root: `${root}examples`,
  configFile: false,
  appType: 'mpa',
  preview: { host: '127.0.0.1', port },
});
console.log(`\nThe examples are at ${server.resolvedUrls.local[0]}\nPress Ctrl+C to stop.`);
