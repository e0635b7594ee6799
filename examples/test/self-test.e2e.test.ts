import type { CapturePage } from '@biprism/capture';
import { expect, test } from 'vitest';
import { choose, pageWidth, strayRequests, text } from './pages.js';
import { useGallery } from './support.js';

const gallery = useGallery();

async function reportOf(page: CapturePage): Promise<string> {
  await choose(page, 'Test this device');
  return (await page.playwright.locator('#report[aria-busy=false]').textContent({ timeout: 180_000 }))!;
}

/** What the clipboard holds, found by pasting it. */
async function pasted({ playwright }: CapturePage): Promise<string> {
  await playwright.evaluate(() => document.body.appendChild(document.createElement('textarea')).focus());
  await playwright.keyboard.press('ControlOrMeta+V');
  return playwright.inputValue('textarea');
}

test('both backends pass, in a report that fits a phone and copies without the async clipboard', async () => {
  const page = await gallery.visit('', { script: () => void Reflect.deleteProperty(Navigator.prototype, 'clipboard') });
  const report = await reportOf(page);
  expect(report.match(/^(FAIL|n\/a).*/gm)).toBeNull();
  expect(report).toMatch(/^Browser: Mozilla/m);
  const [, ...sections] = report.split(/^== .* ==$/m);
  for (const section of sections.slice(0, 2)) {
    expect(section).toMatch(/^Adapter: .+[^]*^Capabilities: .*depth-clamp[^]*^Limits: .*maxTextureSize \d+/m);
    expect(section.match(/[\d.]+ ms on the main thread/g)).toHaveLength(2);
  }
  expect(sections[2].trim()).toBe('WebGL2: 27 passed, 0 failed\nWebGPU: 27 passed, 0 failed');
  expect(await pageWidth(page)).toBe(352);

  await page.playwright.click('#copy');
  await text(page, '#copied').toBe('Copied.');
  expect((await pasted(page)).trim()).toBe(report.trim());
  expect([...page.errors, ...strayRequests(page)]).toEqual([]);
});

test('it reports a broken convention, a missing capability and a missing backend', async () => {
  function breakBrowser() {
    Reflect.deleteProperty(Navigator.prototype, 'gpu');
    const gl = WebGL2RenderingContext.prototype;
    const { enable } = gl;
    gl.enable = function (what) {
      if (what !== gl.STENCIL_TEST) enable.call(this, what);
    };
  }
  const page = await gallery.visit('', { device: 'minimum', script: breakBrowser });
  const report = await reportOf(page);
  expect(report.match(/^(FAIL|n\/a).*/gm)).toEqual([
    'n/a   Depth clamp keeps what would be clipped: this device has no depth-clamp',
    'FAIL  The stencil test: expected 0,0,255,255 255,255,255,255, got 0,0,255,255 0,0,255,255',
  ]);
  expect(report).toMatch(/== WebGPU ==\nNot available: .+/);
  await text(page, '#summary').toBe('WebGL2: 25 passed, 1 failed, 1 not applicable\nWebGPU: not available');
});
