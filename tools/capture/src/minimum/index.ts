// Holds a page's real GPU to the least that the specifications promise. The scripts here run in the page before its
// own, so each function stands alone. All drawing, and every error, still comes from the browser.
import type { Page } from 'playwright-core';
import { holdWebgl2Calls } from './webgl2-calls.js';
import { webgl2Limits } from './webgl2-limits.js';
import { holdWebgl2Programs } from './webgl2-programs.js';
import { holdWebgpu } from './webgpu.js';

export async function holdToMinimum(page: Page): Promise<void> {
  await page.addInitScript(holdWebgl2Calls, webgl2Limits);
  await page.addInitScript(holdWebgl2Programs, webgl2Limits);
  await page.addInitScript(holdWebgpu);
}
