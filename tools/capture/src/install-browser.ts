import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findBrowser, namedBrowser, searchForBrowser } from './find-browser.js';

// The installers' output is progress, so it goes to stderr.
const run = ([command, ...args]: string[]): boolean =>
  spawnSync(command, args, { stdio: ['ignore', 2, 2] }).status === 0;

/** What to put before a command to run it as root, if that needs no password. */
function rootPrefix(): string[] | undefined {
  if (process.getuid?.() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : undefined;
}

// Not its derivatives: Ubuntu's package is a snap, which does not install in a container.
const isDebian = (): boolean =>
  existsSync('/etc/os-release') && /^ID="?debian"?$/m.test(readFileSync('/etc/os-release', 'utf8'));

function installWithApt(root: string[]): boolean {
  const apt = [...root, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  // One unreachable source fails the update, and the install may still work.
  run([...apt, 'update']);
  return run([...apt, 'install', '--yes', '--no-install-recommends', 'chromium']);
}

function installWithPlaywright(withLibraries: boolean): boolean {
  const cli = join(dirname(createRequire(import.meta.url).resolve('playwright-core/package.json')), 'cli.js');
  return run([process.execPath, cli, 'install', '--no-shell', ...(withLibraries ? ['--with-deps'] : []), 'chromium']);
}

/**
 * Like `findBrowser`, but installs Chromium when there is none: with apt-get on Debian, as root or by passwordless
 * sudo, and otherwise into Playwright's cache.
 *
 * @example
 * console.log(`Testing with ${ensureBrowser()}`);
 */
export function ensureBrowser(): string {
  if (namedBrowser() ?? searchForBrowser()) return findBrowser();
  console.error('Found no Chrome or Chromium. Installing Chromium.');
  const root = existsSync('/usr/bin/apt-get') ? rootPrefix() : undefined;
  if ((root && isDebian() && installWithApt(root)) || installWithPlaywright(root !== undefined)) return findBrowser();
  throw new Error(
    'Could not install Chromium; the output above says why. ' +
      'Install Chrome or Chromium yourself, and set BIPRISM_BROWSER to its path if it is not on PATH.',
  );
}
