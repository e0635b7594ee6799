import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { launchOptions } from './tools/capture/src/index.ts';
import { compileGlsl } from './scripts/compile-command.js';

// Tests import packages by their public names, which tsconfig.json maps to the sources.
const alias = [
  { find: /^@biprism\/(capture|rollup-plugin)$/, replacement: `${import.meta.dirname}/tools/$1/src/index.ts` },
  { find: /^@biprism\/([^/]+)$/, replacement: `${import.meta.dirname}/packages/$1/src/index.ts` },
  { find: /^@biprism\/([^/]+)\/(.+)$/, replacement: `${import.meta.dirname}/packages/$1/src/$2.ts` },
];
const tests = (suffix) => [`{packages/*,tools/*,examples}/test/**/*${suffix}.test.ts`];
const shared = { testTimeout: 240_000, hookTimeout: 240_000 };

/** The longest files start first, so that none is left to run alone at the end. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(/\/(examples|install|render)\.e2e\.test\.ts$/.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        resolve: { alias },
        test: { ...shared, name: 'node', include: tests(''), exclude: [...tests('.browser'), ...tests('.e2e')] },
      },
      {
        // These run inside the page. One browser runs at a time, as a software GPU takes every core.
        resolve: { alias },
        optimizeDeps: { noDiscovery: true, include: ['gl-matrix'] },
        test: {
          ...shared,
          name: 'browser',
          include: tests('.browser'),
          exclude: process.env.BIPRISM_SLOW ? [] : ['packages/three/test/collection.browser.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            api: { host: '127.0.0.1' },
            provider: playwright({ launchOptions: launchOptions() }),
            instances: [{ browser: 'chromium' }],
            commands: { compileGlsl },
          },
        },
      },
      {
        // These drive the built command and gallery from Node, with a browser of their own. They wait for processes to
        // start for much of their time, so two files run at once.
        resolve: { alias },
        test: { ...shared, name: 'e2e', include: tests('.e2e'), maxWorkers: 2, sequence: { groupOrder: 2 } },
      },
    ],
  },
});
