export { launchBrowser, type CaptureBrowser, type OpenOptions } from './browser.js';
export { compareImages, type CompareOptions, type Comparison } from './compare.js';
export { findBrowser } from './find-browser.js';
export { pixelAt, type Rgba, type RgbaImage } from './image.js';
export { ensureBrowser } from './install-browser.js';
export { launchOptions, type BrowserOptions } from './launch-options.js';
export type { CapturePage } from './page.js';
export { decodePng, encodePng, readPng, writePng } from './png.js';
export { serve, type Site, type SiteFiles } from './serve.js';
