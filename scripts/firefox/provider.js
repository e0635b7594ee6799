import { playwright } from '@vitest/browser-playwright';
import { launchFirefox } from './launch.js';

/** Runs Vitest's in-page tests in Firefox. It has no `userEvent`. */
export function firefox() {
  let browser;
  const provider = {
    name: 'firefox',
    supportsParallelism: false,
    getCommandsContext: () => ({}),
    async openPage(_session, url) {
      browser ??= await launchFirefox();
      const [page] = await browser.pages();
      await page.goto(url, { timeout: 0 });
    },
    close: () => browser?.close(),
  };
  // Only the server that serves the tests comes from there.
  const { serverFactory } = playwright();
  return {
    name: 'firefox',
    supportedBrowser: ['firefox'],
    options: {},
    serverFactory,
    providerFactory: () => provider,
  };
}
