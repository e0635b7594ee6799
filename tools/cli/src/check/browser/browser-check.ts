import { readFileSync, statSync } from 'node:fs';
import { findBrowser, launchBrowser, launchOptions, serve, type CapturePage } from '@biprism/capture';
import type { Diagnostic } from '@biprism/shader';
import { messageOf } from '../../errors.js';
import { hashOf } from '../../shaders/snapshot.js';
import { onFile, translationFindings, wgslFindings } from './findings.js';
import type * as PageModule from './page.js';
import type { Submission } from './submission.js';

const secondsForEach = 120;
const moduleUrl = '/check.js';

export interface BrowserVerdict {
  readonly diagnostics: readonly Diagnostic[];
  /** A crash or a hang may be one of the moment, so it is not to be cached. */
  readonly lasting: boolean;
}

/** One browser, which starts with the first submission. A run that the cache answers starts none. */
export class BrowserCheck {
  /** Changes with whatever could change a verdict. */
  readonly identity: string;
  readonly #path = findBrowser();
  readonly #code = readFileSync(new URL('page/check.js', import.meta.url));
  readonly #opened: { close(): Promise<void> }[] = [];
  #page?: CapturePage;

  /** Throws if there is no browser. */
  constructor() {
    const { size, ctimeMs } = statSync(this.#path);
    this.identity = JSON.stringify([launchOptions({ executablePath: this.#path }), size, ctimeMs, hashOf(this.#code)]);
  }

  async judge(submission: Submission): Promise<BrowserVerdict> {
    const { file } = submission;
    if (submission.kind === 'none') {
      const message = `the browser was not asked, as this file makes no program: ${submission.reason}`;
      return { diagnostics: [onFile(file, 'browser/unchecked', message)], lasting: true };
    }
    const page = (this.#page ??= await this.#open());
    try {
      const remarks = await inTime(
        page.playwright.evaluate(
          async ({ url, json }) => ((await import(url)) as typeof PageModule).compile(JSON.parse(json)),
          // Playwright passes a string much faster than an object.
          {
            url: moduleUrl,
            json: JSON.stringify(submission.kind === 'wgsl' ? submission.source : submission.translation),
          },
        ),
      );
      const diagnostics =
        submission.kind === 'wgsl' ? wgslFindings(submission, remarks) : translationFindings(submission, remarks);
      return { diagnostics, lasting: true };
    } catch (error) {
      // The next file gets a new browser.
      await this.close();
      const reason = messageOf(error)
        .split('\n')[0]
        .replace(/^page\.evaluate: (Error: )?/, '');
      return {
        diagnostics: [onFile(file, 'browser/failed', `the browser gave no verdict: ${reason}`)],
        lasting: false,
      };
    }
  }

  async close(): Promise<void> {
    this.#page = undefined;
    await Promise.all(this.#opened.splice(0).map((one) => one.close()));
  }

  async #open(): Promise<CapturePage> {
    const site = await serve({ 'index.html': '<!doctype html>', [moduleUrl]: this.#code });
    this.#opened.push(site);
    const browser = await launchBrowser({ executablePath: this.#path });
    this.#opened.push(browser);
    const page = await browser.open(site.url);
    const missing = await page.playwright.evaluate(
      async (url) => ((await import(url)) as typeof PageModule).open(),
      moduleUrl,
    );
    if (missing)
      throw new Error(`${this.#path} offers no ${missing}. Set BIPRISM_BROWSER to a recent Chrome or Chromium.`);
    return page;
  }
}

function inTime<Value>(work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`it took more than ${secondsForEach} s`)), secondsForEach * 1000);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
