import { graphicsStages } from '../emulate/graphics-stages.js';
import { link } from '../link/link.js';
import { warnOfUnwrittenOutputs } from '../link/unwritten-outputs.js';
import type { Shader } from '../tree/tree.js';
import { startProgram, translateAll, type BuildTools, type Built } from './built.js';
import { reflect } from './reflect.js';
import { graphicsSlots } from './slots.js';

/** It has a result only for a whole program. Stages that cannot be linked are still checked alone. */
export function buildGraphics(shaders: readonly Shader[], tools: BuildTools): Built | undefined {
  const { report } = tools;
  const prepared = report.translating(shaders[0].main.at, () => {
    const { stages, storage } = graphicsStages(shaders, report);
    return { stages, linked: link(stages, storage, report) };
  });
  if (!prepared) {
    if (shaders.length > 1) for (const shader of shaders) buildGraphics([shader], tools);
    return undefined;
  }
  const program = startProgram(prepared.linked, shaders[0].main.at, tools);
  const [vertex, fragment] = translateAll(prepared.stages, program, report);
  if (report.errorCount === 0) warnOfUnwrittenOutputs(shaders, report);
  if (!vertex || !fragment) return undefined;
  return {
    wgsl: { vertex: vertex.wgsl!.code, fragment: fragment.wgsl!.code },
    glsl: { vertex: vertex.glsl!.code, fragment: fragment.glsl!.code },
    reflection: reflect(program, { vertex, fragment }),
    slots: graphicsSlots(vertex, fragment, program),
    spirv: () => ({ vertex: vertex.spirv(), fragment: fragment.spirv() }),
  };
}
