import { type CaptureBrowser, type CapturePage, launchBrowser, serve } from '@biprism/capture';
import type { BackendName } from '@biprism/device';
import type { PageApi } from '../page/main.js';
import { withTimeout } from '../timeout.js';
import type { Verdict } from '../verdict.js';
import { takeLock } from './lock.js';
import type { Runtime } from './site.js';

/** With a lock, the browser closes after this many milliseconds, and queues again. */
const turn = 70_000;

export interface SessionOptions {
  /** Seconds for one test. */
  readonly timeout: number;
  readonly lock?: string;
}

/** A software GPU that is stuck in a shader would hold up closing for half a minute, so it is ended first. */
async function closeBrowser(browser: CaptureBrowser): Promise<void> {
  try {
    const devtools = await withTimeout(browser.playwright.newBrowserCDPSession(), 5);
    const { processInfo } = await withTimeout(devtools.send('SystemInfo.getProcessInfo'), 5);
    for (const { type, id } of processInfo) if (type === 'GPU' && id > 0) process.kill(id, 'SIGKILL');
  } catch {
    // It has crashed already.
  }
  await browser.close();
}

/** One page for test after test. It starts when first needed, and again after a hang or a crash. */
export class Session {
  #page: CapturePage | undefined;
  #lock: { readonly release: () => Promise<void>; readonly takenAt: number } | undefined;
  readonly #opened = new Set<BackendName>();
  readonly #cleanups: (() => Promise<void>)[] = [];

  constructor(
    private readonly runtime: Runtime,
    private readonly options: SessionOptions,
  ) {}

  /** @param job A `Job` as JSON, which Playwright passes much faster than an object. */
  async draw(backend: BackendName, job: string): Promise<Verdict> {
    if (this.#lock && Date.now() - this.#lock.takenAt > turn) await this.close();
    const page = (this.#page ??= await this.#open());
    if (!this.#opened.has(backend)) {
      // A missing backend ends the run: it is no verdict on a test.
      await page.playwright.evaluate((name) => (globalThis as unknown as PageApi).openBackend(name), backend);
      this.#opened.add(backend);
    }
    const known = page.errors.length;
    try {
      const running = page.playwright.evaluate(
        ([name, json]) => (globalThis as unknown as PageApi).runJob(name, json),
        [backend, job] as const,
      );
      const verdict = await withTimeout(running, this.options.timeout);
      const logged = page.errors.slice(known).join('\n');
      if (verdict.cause?.startsWith('device/lost')) await this.#closePage();
      if (!logged) return verdict;
      if (verdict.outcome === 'browser-error') return { ...verdict, detail: `${verdict.detail}\n${logged}` };
      return { outcome: 'browser-error', cause: logged.split('\n')[0], detail: logged };
    } catch (error) {
      await this.#closePage();
      const [cause, ...rest] = (error as Error).message.split('\n');
      return { outcome: 'browser-error', cause, detail: rest.join('\n') };
    }
  }

  async close(): Promise<void> {
    await this.#closePage();
    await this.#lock?.release();
    this.#lock = undefined;
  }

  async #closePage(): Promise<void> {
    this.#page = undefined;
    this.#opened.clear();
    for (const cleanup of this.#cleanups.splice(0).reverse()) await cleanup();
  }

  async #open(): Promise<CapturePage> {
    if (this.options.lock && !this.#lock) {
      console.error(`Waiting for ${this.options.lock}`);
      this.#lock = { release: await takeLock(this.options.lock), takenAt: Date.now() };
    }
    const site = await serve(this.runtime.files);
    this.#cleanups.push(() => site.close());
    const browser = await launchBrowser();
    this.#cleanups.push(() => closeBrowser(browser));
    const page = await browser.open(site.url);
    if (page.errors.length > 0) throw new Error(`The runner's page did not load.\n${page.errors.join('\n')}`);
    return page;
  }
}
