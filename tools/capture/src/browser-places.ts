import { readdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';

const commands = ['google-chrome-stable', 'google-chrome', 'chromium', 'chromium-browser', 'chrome'];

/** Every path that a command of this name could have. */
export function placesOnPath(command: string): string[] {
  const name = process.platform === 'win32' && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name));
}

function installerPlaces(): string[] {
  if (process.platform === 'darwin') {
    return ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
      ['Google Chrome', 'Chromium', 'Microsoft Edge'].map((app) => join(folder, `${app}.app/Contents/MacOS`, app)),
    );
  }
  if (process.platform === 'win32') {
    const folders = ['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].flatMap((name) => process.env[name] ?? []);
    return [
      'Google/Chrome/Application/chrome.exe',
      'Chromium/Application/chrome.exe',
      'Microsoft/Edge/Application/msedge.exe',
    ].flatMap((program) => folders.map((folder) => join(folder, program)));
  }
  return ['/opt/google/chrome/chrome', ...commands.map((command) => `/usr/bin/${command}`), '/snap/bin/chromium'];
}

function playwrightCache(): string {
  const { PLAYWRIGHT_BROWSERS_PATH, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  if (PLAYWRIGHT_BROWSERS_PATH) return PLAYWRIGHT_BROWSERS_PATH;
  if (process.platform === 'darwin') return join(homedir(), 'Library/Caches/ms-playwright');
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData/Local'), 'ms-playwright');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'ms-playwright');
}

function subfolders(folder: string, pattern: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

function playwrightPlaces(): string[] {
  const macApps = ['Google Chrome for Testing', 'Chromium'].map((app) => `${app}.app/Contents/MacOS/${app}`);
  return subfolders(playwrightCache(), /^chromium-\d+$/)
    .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap((revision) => subfolders(revision, /^chrome-/))
    .flatMap((folder) => ['chrome', 'chrome.exe', ...macApps].map((program) => join(folder, program)));
}

/** Where Chrome or Chromium may be, the best first. */
export function browserPlaces(): string[] {
  return [...commands.flatMap(placesOnPath), ...installerPlaces(), ...playwrightPlaces()];
}
