// Shared by the set-up scripts. They run before anything is installed, so they use Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const environment = () => ({ ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' });

/** Runs a command in the repository's root, and ends this process if it fails. */
export function run(command) {
  const { status } = spawnSync(command, { cwd: root, env: environment(), shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

export const install = 'npm ci --include=dev';

export function isInstalled() {
  const installed = `${root}node_modules/.package-lock.json`;
  return existsSync(installed) && statSync(installed).mtimeMs >= statSync(`${root}package-lock.json`).mtimeMs;
}

export function installIfNeeded() {
  if (!isInstalled()) run(install);
}
