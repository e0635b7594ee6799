import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createToolchain, type Glslang } from '../translate/toolchain.js';
import type { Platform } from './platform.js';

export const platform: Platform = {
  host: {
    readFile(path) {
      try {
        return readFileSync(path);
      } catch (error) {
        if (/^(ENOENT|ENOTDIR|EISDIR)$/.test((error as NodeJS.ErrnoException).code ?? '')) return undefined;
        throw error;
      }
    },
  },
  workingDirectory: () => process.cwd(),
  async loadToolchain() {
    const naga = await import('naga-wasm');
    const log: string[] = [];
    return createToolchain(startGlslang(log), log, naga, () => startGlslang(log));
  },
};

/** What this returns is a thenable that resolves to itself, so it must never pass through a promise. */
function startGlslang(log: string[]): Glslang {
  const factory: (options: object) => Glslang = createRequire(import.meta.url)('@webgpu/glslang');
  const emitter: NodeJS.EventEmitter = process;
  const before = ['uncaughtException', 'unhandledRejection'].map((event) => [event, emitter.listeners(event)] as const);
  const print = (line: string): number => log.push(line);
  try {
    return factory({ print, printErr: print });
  } finally {
    // glslang.js adds handlers to the whole process, which is not ours.
    for (const [event, listeners] of before) {
      for (const listener of emitter.listeners(event)) {
        if (!listeners.includes(listener)) emitter.off(event, listener as () => void);
      }
    }
  }
}
