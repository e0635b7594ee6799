// The two tools in WebAssembly: glslang judges GLSL and writes SPIR-V, and naga judges WGSL.
import type { Stage } from '../contract/types.js';

export interface Glslang {
  compileGLSL(source: string, stage: Stage, debug: boolean): Uint32Array;
}

interface Handle {
  free(): void;
}

export interface Naga {
  parseWgsl(source: string): Handle;
  validate(module: Handle): Handle;
  writeWgsl(module: Handle, info: Handle): string;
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
