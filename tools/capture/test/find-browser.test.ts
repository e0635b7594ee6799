import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findBrowser, launchOptions } from '@biprism/capture';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';

const { platform } = process;
let folder: string;

function program(path: string): string {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), '', { mode: 0o755 });
  return join(folder, path);
}

// On Windows every place comes from the environment, so the machine's own browser stays out of the search.
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  Object.defineProperty(process, 'platform', { value: 'win32' });
  for (const name of ['PATH', 'PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'])
    vi.stubEnv(name, join(folder, name));
  for (const name of ['BIPRISM_BROWSER', 'BIPRISM_GPU', 'PLAYWRIGHT_BROWSERS_PATH']) vi.stubEnv(name, '');
});
afterEach(() => {
  Object.defineProperty(process, 'platform', { value: platform });
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

test('prefers BIPRISM_BROWSER, then PATH, an installed browser, and the newest of Playwright’s', () => {
  for (const path of [
    'LOCALAPPDATA/ms-playwright/chromium-999/chrome-win/chrome.exe',
    'LOCALAPPDATA/ms-playwright/chromium-1200/chrome-win64/chrome.exe',
    'PROGRAMFILES/Google/Chrome/Application/chrome.exe',
    'PATH/chromium.exe',
  ]) {
    const created = program(path);
    expect(findBrowser()).toBe(created);
  }
  const named = program('PATH/brave.exe');
  for (const value of [named, 'brave']) {
    vi.stubEnv('BIPRISM_BROWSER', value);
    expect(findBrowser()).toBe(named);
  }
});

test('a missing browser is an error that gives the fix, but not for launchOptions', () => {
  expect(findBrowser).toThrow('set BIPRISM_BROWSER');
  expect(launchOptions().executablePath).toBeUndefined();
  program('PATH/chromium.exe');
  vi.stubEnv('BIPRISM_BROWSER', join(folder, 'typo'));
  expect(findBrowser).toThrow('typo", which is not an executable file');
});

test('the GPU is software unless an option or BIPRISM_GPU says otherwise', () => {
  const software = '--use-angle=swiftshader';
  expect(launchOptions().args).toContain(software);
  vi.stubEnv('BIPRISM_GPU', 'hardware');
  expect(launchOptions().args).not.toContain(software);
  expect(launchOptions({ gpu: 'software' }).args).toContain(software);
  vi.stubEnv('BIPRISM_GPU', 'fast');
  expect(launchOptions).toThrow('"fast"');
});
