import { accessSync, constants, existsSync, readFileSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { browserPlaces, placesOnPath } from './browser-places.js';

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

// Ubuntu's chromium-browser is a script that, without the snap, only asks for it to be installed.
function isSnapPlaceholder(path: string): boolean {
  const snap = '/snap/bin/chromium';
  return statSync(path).size < 16_384 && readFileSync(path, 'utf8').includes(snap) && !existsSync(snap);
}

/** What BIPRISM_BROWSER names, by path or as a command, whether or not it exists. */
export function namedBrowser(): string | undefined {
  const name = process.env.BIPRISM_BROWSER;
  if (!name) return undefined;
  return (basename(name) === name ? placesOnPath(name).find(isExecutable) : undefined) ?? resolve(name);
}

export function searchForBrowser(): string | undefined {
  return browserPlaces().find((path) => isExecutable(path) && !isSnapPlaceholder(path));
}

/**
 * The path of Chrome or Chromium: the one that `BIPRISM_BROWSER` names, else the first on `PATH`, in the usual
 * places or in Playwright's cache. Throws if there is none.
 *
 * @example
 * console.log(findBrowser()); // /usr/bin/chromium
 */
export function findBrowser(): string {
  const named = namedBrowser();
  if (named && !isExecutable(named)) {
    throw new Error(
      `BIPRISM_BROWSER is "${process.env.BIPRISM_BROWSER}", which is not an executable file. ` +
        'Set it to the path of Chrome or Chromium, or unset it to search the usual places.',
    );
  }
  const path = named ?? searchForBrowser();
  if (path) return path;
  throw new Error(
    "Found no Chrome or Chromium on PATH, in the usual places or in Playwright's cache. " +
      'Install one (`npx playwright-core install chromium` does), or set BIPRISM_BROWSER to its path.',
  );
}
