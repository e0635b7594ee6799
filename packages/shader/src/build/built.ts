// From parsed stages to the parts of a compiled program.
import type { CompiledProgram } from '@biprism/device';
import type { Generate } from '../emulate/combine.js';
import type { Linked } from '../link/link.js';
import { checkResources } from '../link/portability.js';
import type { Report } from '../source/report.js';
import type { Shader } from '../tree/tree.js';
import type { Toolchain } from '../translate/toolchain.js';
import { translate, type Translated } from '../translate/translate.js';
import type { CompileResult } from '../types.js';

export interface Built extends Pick<CompiledProgram, 'wgsl' | 'glsl' | 'reflection'> {
  spirv(): CompileResult['spirv'];
}

export interface BuildTools {
  readonly toolchain: Toolchain;
  readonly generate: Generate;
  readonly report: Report;
}

/** A fault in one stage hides none in another. */
export function translateAll(stages: readonly Shader[], linked: Linked, tools: BuildTools): (Translated | undefined)[] {
  return stages.map((shader) =>
    tools.report.attempt(shader.main.at, () => {
      const translated = translate(shader, linked, tools.toolchain);
      checkResources(shader, translated.glsl, linked, tools.report);
      return translated;
    }),
  );
}
