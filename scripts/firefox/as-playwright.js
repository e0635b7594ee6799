import { mkdtempSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';

function locator(page, find) {
  return {
    locator: (selector) =>
      locator(page, async () => (await find()).waitForSelector(selector === '..' ? 'xpath/..' : selector)),
    boundingBox: async () => (await find()).boundingBox(),
    click: async () => (await find()).click(),
    focus: async () => (await find()).focus(),
    textContent: async () => (await find()).evaluate((element) => element.textContent),
  };
}

/** Firefox keeps an empty file under the final name until the download is whole. */
async function nextDownload(folder) {
  const before = readdirSync(folder);
  const isWhole = (name) => !name.endsWith('.part') && statSync(join(folder, name), { throwIfNoEntry: false })?.size;
  for (let waited = 0; waited < 30_000; waited += 50) {
    const name = readdirSync(folder).find((each) => !before.includes(each) && isWhole(each));
    // It numbers a name that is taken.
    if (name) return { path: () => join(folder, name), suggestedFilename: () => name.replace(/\(\d+\)/, '') };
    await pause(50);
  }
  throw new Error('Nothing was downloaded in 30 s.');
}

/** Gives Puppeteer's page the part of Playwright's that the examples' tests use. Downloads arrive in `folder`. */
export function asPlaywright(page, folder) {
  const find = (selector) => locator(page, () => page.waitForSelector(selector));
  const renamed = (message) => ({
    type: () => (message.type() === 'warn' ? 'warning' : message.type()),
    text: () => message.text(),
    location: () => message.location(),
  });
  const shared = ['goto', 'evaluate', 'waitForSelector', 'url', 'click', 'focus', 'close'];
  const send = (action) => (key) => page.keyboard[action](key === 'Space' ? ' ' : key);
  const keyboard = { down: send('down'), up: send('up'), press: send('press') };
  return {
    ...Object.fromEntries(shared.map((name) => [name, page[name].bind(page)])),
    keyboard,
    mouse: page.mouse,
    locator: find,
    on: (type, listener) => page.on(type, type === 'console' ? (message) => listener(renamed(message)) : listener),
    addInitScript: (script, argument) => page.evaluateOnNewDocument(script, argument),
    // Not by animation frames, which the tests ration.
    waitForFunction: (check, argument) => page.waitForFunction(check, { polling: 20 }, argument),
    waitForEvent: (type) => ({ download: nextDownload })[type](folder),
    textContent: (selector) => find(selector).textContent(),
    press: (selector, key) => page.focus(selector).then(() => keyboard.press(key)),
    async setInputFiles(selector, files) {
      const own = mkdtempSync(join(folder, 'upload-'));
      for (const { name, buffer } of files) writeFileSync(join(own, name), buffer);
      await (await page.waitForSelector(selector)).uploadFile(...files.map(({ name }) => join(own, name)));
    },
  };
}
