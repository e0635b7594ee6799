import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { installOnDebian, onPath } from '../system-packages.js';

/** Linux without a screen draws into a virtual one. */
export const needsDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;

function findFirefox() {
  const named = process.env.BIPRISM_FIREFOX;
  if (named) return onPath(named) ?? [resolve(named)].find(existsSync);
  const usual = ['/Applications/Firefox.app/Contents/MacOS/firefox', 'C:\\Program Files\\Mozilla Firefox\\firefox.exe'];
  return onPath('firefox-esr') ?? onPath('firefox') ?? usual.find(existsSync);
}

/** As Debian names them. */
function missingPackages() {
  const drivers = '/usr/share/vulkan/icd.d';
  const hasVulkan = process.platform !== 'linux' || (existsSync(drivers) && readdirSync(drivers).length > 0);
  return [
    ...(findFirefox() ? [] : ['firefox-esr']),
    ...(needsDisplay && !(onPath('xvfb-run') && onPath('xauth')) ? ['xvfb', 'xauth'] : []),
    ...(hasVulkan ? [] : ['mesa-vulkan-drivers', 'libgl1-mesa-dri', 'libegl1', 'libgl1', 'libpci3']),
  ];
}

/** The path of Firefox. As root on Debian it installs what is missing; elsewhere it throws, and says what to install. */
export function ensureFirefox() {
  if (process.env.BIPRISM_FIREFOX && !findFirefox()) {
    throw new Error(`BIPRISM_FIREFOX is "${process.env.BIPRISM_FIREFOX}", which is no file. Correct it or unset it.`);
  }
  installOnDebian(missingPackages());
  const missing = missingPackages();
  if (missing.length === 0) return findFirefox();
  throw new Error(
    `Testing on Firefox needs more than is installed. On Debian, run:\n  sudo apt-get install ${missing.join(' ')}\n` +
      'Elsewhere, install their like. Set BIPRISM_FIREFOX to the path of Firefox if it is not on PATH.',
  );
}
