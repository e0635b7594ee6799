// Translation: glslang judges the lowered source and writes SPIR-V, naga writes both targets from it,
// and we add each target's entry points.
import type { Stage } from '../types.js';

export interface Glslang {
  compileGLSL(source: string, stage: Stage, debug: boolean): Uint32Array;
}

interface Handle {
  free(): void;
}

export interface Naga {
  parseSpirv(words: Uint32Array): Handle;
  parseWgsl(source: string): Handle;
  validate(module: Handle): Handle;
  writeWgsl(module: Handle, info: Handle): string;
  writeGlsl(
    module: Handle,
    info: Handle,
    options: { version: '300 es'; stage: 'fragment'; entryPoint: string },
  ): string;
}

export interface Toolchain {
  /** The SPIR-V, or else the lines that glslang printed. */
  compile(source: string, stage: Stage): Uint32Array | string[];
  readonly naga: Naga;
}

/** `log` is where this glslang prints. `restart` replaces one that has crashed. */
export function createToolchain(glslang: Glslang, log: string[], naga: Naga, restart?: () => Glslang): Toolchain {
  return {
    naga,
    compile(source, stage) {
      log.length = 0;
      try {
        return glslang.compileGLSL(source, stage, false);
      } catch (error) {
        const refused = error instanceof Error && error.message === 'GLSL compilation failed';
        if (!refused && restart) glslang = restart();
        if (error instanceof RangeError) throw error;
        return [...log];
      }
    },
  };
}
