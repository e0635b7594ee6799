import { createToolchain, type Glslang } from '../translate/toolchain.js';
import type { Platform } from './platform.js';

export const platform: Platform = {
  host: { readFile: () => undefined },
  workingDirectory: () => '/',
  async loadToolchain() {
    const [naga, glue] = await Promise.all([
      import('naga-wasm'),
      import('@webgpu/glslang/dist/web-devel-onefile/glslang.js'),
    ]);
    const [glslang] = await Promise.all([startGlslang(glue.default as unknown as () => Promise<Glslang>), naga.init()]);
    return createToolchain(glslang, log, naga);
  },
};

const log: string[] = [];

/** The web build takes no options, but it keeps the console's functions as they are at the moment that it starts. */
function startGlslang(start: () => Promise<Glslang>): Promise<Glslang> {
  const original = { log: console.log, warn: console.warn };
  console.log = console.warn = (line: string) => log.push(line);
  try {
    return start();
  } finally {
    Object.assign(console, original);
  }
}
