// Drives an example's page for the tests, the screenshots and the thumbnails.
import { decodePng } from '@biprism/capture';

export const backends = ['webgl2', 'webgpu'];
export const background = [18, 23, 33, 255];
/** This window makes the canvas 640 × 400. */
export const windowSize = { width: 672, height: 640 };

/**
 * Runs in the page. A software GPU would spend every core on drawing the same frozen frame again, so once the
 * picture is ready, frames come only when they are asked for.
 */
function rationFrames() {
  const [request, cancel] = [requestAnimationFrame.bind(window), cancelAnimationFrame.bind(window)];
  const waiting = new Map();
  let [lastId, pending, free] = [0, 0, false];
  const flush = (time) => {
    for (const [id, callback] of [...waiting]) {
      try {
        if (waiting.delete(id)) callback(time);
      } catch (error) {
        reportError(error);
      }
    }
  };
  const schedule = () => {
    cancel(pending);
    pending = request((time) => (free || !document.querySelector('canvas[data-ready]')) && flush(time));
  };
  window.requestAnimationFrame = (callback) => (waiting.set(++lastId, callback), schedule(), lastId);
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  window.viewer = {
    setFree: (value) => ((free = value), schedule()),
    /** Draws until two frames agree, as occlusion queries answer late. */
    async settle() {
      const draw = (resolve) =>
        request((time) => (flush(time), resolve(document.querySelector('canvas[data-ready]').toDataURL())));
      let picture = await new Promise(draw);
      for (let frames = 1, last; picture !== last && frames < 8; frames++) {
        [last, picture] = [picture, await new Promise(draw)];
      }
      return picture;
    },
  };
}

/** Runs in the page. */
function setFields(settings) {
  const fields = [...document.querySelectorAll('#controls :is(input, select)[name]')];
  for (const [label, value] of Object.entries(settings)) {
    const field = fields.find(({ name }) => name === label);
    if (!field) throw new Error(`No control "${label}". There are: ${fields.map(({ name }) => name).join(', ')}.`);
    const property = field.type === 'checkbox' ? 'checked' : 'value';
    field[property] = field.type === 'checkbox' ? `${value}` === 'true' : value;
    const taken = field.type === 'range' ? Math.abs(field.value - value) < 1e-6 : `${field[property]}` === `${value}`;
    if (!taken) throw new Error(`The control "${label}" does not take ${value}.`);
    field.dispatchEvent(new Event('input'));
  }
}

/** One tab, which shows one example after another. */
export class Viewer {
  #browser;
  #siteUrl;
  #device;
  #page;
  #lent = false;

  /** `device` is `full` or `minimum`, as for the browser's `open`. */
  constructor(browser, siteUrl, device = 'full') {
    this.#device = device;
    this.#browser = browser;
    this.#siteUrl = siteUrl;
  }

  /** Console errors and warnings since the example was opened. */
  get problems() {
    return [...this.#page.errors, ...this.#page.warnings];
  }

  /** The tab, to drive by hand. It then draws freely, and is not used for another example. */
  get page() {
    if (!this.#lent) this.#setFree(true).catch(() => undefined);
    this.#lent = true;
    return this.#page;
  }

  async open(example, backend, time) {
    if (this.#page && this.problems.length > 0) this.#lent = true;
    await this.release();
    if (!this.#page) {
      this.#page = await this.#browser.open('about:blank', { ...windowSize, device: this.#device });
      await this.#page.playwright.addInitScript(rationFrames);
    }
    await this.#page.playwright.goto(`${this.#siteUrl}index.html?${new URLSearchParams({ example, backend, time })}`);
    await this.#page.waitUntilReady();
    return this.#page.playwright.evaluate(() => ({
      title: document.querySelector('h1').textContent,
      backend: document.querySelector('canvas').dataset.backend,
    }));
  }

  /** Closes the tab if it was driven by hand. */
  async release() {
    if (!this.#lent) return;
    await this.#page.close();
    this.#page = undefined;
    this.#lent = false;
  }

  async picture() {
    const url = await this.#page.playwright.evaluate(() => window.viewer.settle());
    return decodePng(Buffer.from(url.split(',')[1], 'base64'));
  }

  /** The picture as a WebP file. */
  async thumbnail() {
    await this.picture();
    const url = await this.#page.playwright.evaluate(() =>
      document.querySelector('canvas[data-ready]').toDataURL('image/webp', 0.8),
    );
    return Buffer.from(url.split(',')[1], 'base64');
  }

  async set(settings) {
    await this.#page.playwright.evaluate(setFields, settings);
    return this.picture();
  }

  async at(time) {
    await this.#page.playwright.evaluate((value) => {
      Object.assign(document.querySelector('#time'), { value }).dispatchEvent(new Event('input'));
    }, time);
    return this.picture();
  }

  async press(label) {
    await this.#setFree(true);
    const problem = await this.#page.playwright.evaluate(async (name) => {
      const button = [...document.querySelectorAll('#controls button')].find((one) => one.name === name);
      if (!button) return `No button "${name}".`;
      button.click();
      while (button.ariaBusy) await new Promise((resolve) => setTimeout(resolve, 10));
      return document.querySelector('#panel-problem').textContent;
    }, label);
    await this.#setFree(this.#lent);
    if (problem) throw new Error(problem);
    return this.picture();
  }

  async readout(label) {
    const readouts = await this.readouts();
    if (label in readouts) return readouts[label];
    throw new Error(`No readout "${label}". There are: ${Object.keys(readouts).join(', ')}.`);
  }

  readouts() {
    return this.#page.playwright.evaluate(() =>
      Object.fromEntries([...document.querySelectorAll('#readouts output')].map(({ name, value }) => [name, value])),
    );
  }

  #setFree(free) {
    return this.#page.playwright.evaluate((value) => window.viewer.setFree(value), free);
  }
}
