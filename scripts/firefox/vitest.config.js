// The projects of vitest.config.js that draw, with Firefox in Chromium's place.
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';
import { root } from '../run.js';
import { firefox } from './provider.js';

const [browser, e2e] = ['browser', 'e2e'].map((name) => base.test.projects.find(({ test }) => test.name === name));
const capture = { find: '@biprism/capture', replacement: `${import.meta.dirname}/capture.js` };

export default defineConfig({
  root,
  test: {
    projects: [
      {
        ...browser,
        root,
        cacheDir: `${root}node_modules/.vite/firefox`,
        test: {
          ...browser.test,
          include: ['packages/{device,scene}/test/**/*.browser.test.ts'],
          // It draws nothing, and needs Playwright for its input.
          exclude: ['packages/scene/test/controls.browser.test.ts'],
          browser: { ...browser.test.browser, provider: firefox(), instances: [{ browser: 'firefox' }] },
        },
      },
      {
        root,
        resolve: { alias: [capture, ...e2e.resolve.alias] },
        test: { ...e2e.test, include: ['examples/test/examples.e2e.test.ts'] },
      },
    ],
  },
});
