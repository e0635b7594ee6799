// From parsed stages to the parts of a compiled program.
import type { CompiledProgram } from '@biprism/device';
import type { CompileResult } from '../contract/types.js';
import { SharedNames } from '../glsl/entry.js';
import type { Linked } from '../link/link.js';
import { checkResources } from '../link/portability.js';
import { Resources } from '../lower/resources.js';
import type { Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import type { Toolchain } from '../translate/toolchain.js';
import { translate, type Program, type Translated } from '../translate/translate.js';
import type { Shader } from '../tree/tree.js';

export interface Built extends Pick<CompiledProgram, 'wgsl' | 'glsl' | 'reflection' | 'slots'> {
  spirv(): CompileResult['spirv'];
}

export interface BuildTools {
  readonly toolchain: Toolchain;
  readonly report: Report;
}

export function startProgram(linked: Linked, at: Span, { toolchain }: BuildTools): Program {
  const resources = new Resources(linked, at);
  return { resources, shared: new SharedNames(resources), toolchain };
}

/** A fault in one stage hides none in another. */
export function translateAll(
  stages: readonly Shader[],
  program: Program,
  report: Report,
  withWgsl = true,
): (Translated | undefined)[] {
  return stages.map((shader) =>
    report.translating(shader.main.at, () => {
      const translated = translate(shader, program, withWgsl);
      checkResources(shader, translated.reads, program.resources.linked, report);
      return translated;
    }),
  );
}
