// Playwright drives only its own build of Firefox, which has no WebGPU. Puppeteer drives the one that people use.
import puppeteer from 'puppeteer-core';

const preferences = {
  'dom.webgpu.enabled': true,
  'gfx.webgpu.ignore-blocklist': true,
  'webgl.force-enabled': true,
};

/** Starts the Firefox that scripts/test-firefox.js found. It has a window, as WebGL needs a display. */
export function launchFirefox(morePreferences) {
  return puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.BIPRISM_FIREFOX,
    headless: false,
    extraPrefsFirefox: { ...preferences, ...morePreferences },
  });
}
