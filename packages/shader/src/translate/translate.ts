// Takes one linked stage to its targets: glslang judges it, we print it, and naga checks our WGSL.
import type { Module } from '../analyze/reachable.js';
import type { SharedNames } from '../glsl/entry.js';
import { printGlsl } from '../glsl/glsl.js';
import { checkGlslLimits } from '../glsl/limits.js';
import type { Reads } from '../link/portability.js';
import { vertexSystem, withSystem } from '../link/system.js';
import { lower } from '../lower/lower.js';
import type { Resources } from '../lower/resources.js';
import { prepare, type Prepared, type Printed } from '../simplify/prepare.js';
import { failToTranslate } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import { printWgsl } from '../wgsl/wgsl.js';
import type { Naga, Toolchain } from './toolchain.js';
import { requireValid } from './verdict.js';

export interface Translated extends Pick<Prepared, 'products' | 'depthSamplers'> {
  /** A kernel has no GLSL ES, and the stages that stand for it on WebGL2 no WGSL. */
  readonly wgsl?: Printed;
  readonly glsl?: Printed;
  readonly reads: Reads;
  /** It takes another run of glslang, so it is made on demand. */
  spirv(): Uint32Array;
}

export interface Program {
  readonly resources: Resources;
  readonly shared: SharedNames;
  readonly toolchain: Toolchain;
}

function readsOf(modules: readonly (Module | undefined)[], { blocks, textures }: Resources): Reads {
  const named = new Set(modules.flatMap((module) => module?.globals.map(({ variable }) => variable) ?? []));
  const [blockIndices, samplers] = [blocks, textures].map((list) =>
    list.flatMap((one, index) => (named.has(one) ? index : [])),
  );
  return { blocks: blockIndices, samplers };
}

export const withEntryVariables = (shader: Shader): Shader =>
  withSystem(shader, shader.stage === 'vertex' ? vertexSystem : shader.stage === 'fragment' ? ['gl_FragCoord'] : []);

export function translate(given: Shader, { resources, shared, toolchain }: Program, withWgsl = true): Translated {
  const shader = withEntryVariables(given);
  const { stage } = shader;
  const lowered = lower(shader, resources);
  requireValid(shader, lowered, toolchain);
  const prepared = prepare(shader, lowered, resources);
  const glsl = stage === 'compute' ? undefined : printGlsl(prepared, shared, false);
  if (glsl) checkGlslLimits(glsl.module);
  const wgsl = withWgsl ? printWgsl(prepared) : undefined;
  if (wgsl) requireValidWgsl(wgsl.code, toolchain.naga);
  return {
    ...{ wgsl, glsl, products: prepared.products, depthSamplers: prepared.depthSamplers },
    reads: readsOf([wgsl?.module, glsl?.module], resources),
    spirv() {
      const words = toolchain.compile(printGlsl(prepared, shared, true).code, stage);
      return words instanceof Uint32Array ? words : failToTranslate(shader.main.at);
    },
  };
}

/** Throws what naga says, which is for whoever mends the printer. */
export function requireValidWgsl(code: string, naga: Naga): void {
  const module = naga.parseWgsl(code);
  try {
    naga.validate(module).free();
  } finally {
    module.free();
  }
}
