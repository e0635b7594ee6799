import { namedBrowser, searchForBrowser } from './find-browser.js';

/** Which browser to start, and what it draws with. */
export interface BrowserOptions {
  /** Default: the `BIPRISM_GPU` environment variable, else `software`, which needs no graphics card. */
  readonly gpu?: 'software' | 'hardware';
  /** Default: what `findBrowser` finds. */
  readonly executablePath?: string;
}

const common = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--enable-unsafe-webgpu',
];

// Without the two Vulkan flags, a WebGPU canvas loses its device.
const software = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

const hardware = ['--enable-gpu', '--ignore-gpu-blocklist'];
const hardwareOnLinux = ['--enable-features=Vulkan', '--use-angle=vulkan'];

function gpuFlags(gpu: string): string[] {
  if (gpu === 'software') return software;
  if (gpu === 'hardware') return process.platform === 'linux' ? [...hardware, ...hardwareOnLinux] : hardware;
  throw new Error(`Unknown GPU "${gpu}". BIPRISM_GPU and the gpu option take "software" or "hardware".`);
}

/**
 * Playwright launch options under which headless Chromium draws with both WebGL2 and WebGPU. A missing browser is
 * no error until the launch, so a test config can call this on a machine that has none.
 *
 * @example
 * const provider = playwright({ launchOptions: launchOptions() }); // in vitest.config.js
 */
export function launchOptions(options: BrowserOptions = {}): { executablePath?: string; args: string[] } {
  return {
    executablePath: options.executablePath ?? namedBrowser() ?? searchForBrowser(),
    args: [...common, ...gpuFlags(options.gpu ?? (process.env.BIPRISM_GPU || 'software'))],
  };
}
