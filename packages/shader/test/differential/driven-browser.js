// The painters as seen from Node. A wrong loop can hang the GPU, so a draw that overruns costs only its browser.
import { fileURLToPath } from 'node:url';
import { launchBrowser, serve } from '@biprism/capture';

const patienceMs = 30_000;
const built = (name) => ({ folder: fileURLToPath(new URL(`../../../${name}/dist`, import.meta.url)) });
const packages = ['device', 'webgl2', 'webgpu'];
const imports = {
  ...Object.fromEntries(packages.map((name) => [`@biprism/${name}`, `./${name}/index.js`])),
  '@biprism/device/backend': './device/backend.js',
};
const html = `<!doctype html>
<script type="importmap">${JSON.stringify({ imports })}</script>
<script type="module">
  import { createPainters } from './test/painters.js';
  window.painters = createPainters();
</script>`;

export async function drivePainters() {
  const folders = Object.fromEntries(packages.map((name) => [name, built(name)]));
  const site = await serve({ 'index.html': html, test: { folder: import.meta.dirname }, ...folders });
  let browser, page;

  async function restart() {
    await browser?.close();
    browser = await launchBrowser();
    page = (await browser.open(site.url)).playwright;
    await page.evaluate(async () => void (await window.painters));
  }

  async function ask(name, inputs) {
    let timer;
    const late = new Promise((_, reject) => (timer = setTimeout(reject, patienceMs, new Error('It did not finish.'))));
    const drawn = page.evaluate(
      async ([key, json]) => (await window.painters)[key](...JSON.parse(json)),
      [name, JSON.stringify(inputs)],
    );
    const result = await Promise.race([drawn, late]).catch((error) => ({ error: error.message, crashed: true }));
    clearTimeout(timer);
    if (result.crashed || /\blost\b/i.test(result.error)) await restart();
    return result;
  }

  await restart();
  return {
    plain: (...inputs) => ask('plain', inputs),
    translated: (...inputs) => ask('translated', inputs),
    close: () => Promise.all([browser.close(), site.close()]),
  };
}
