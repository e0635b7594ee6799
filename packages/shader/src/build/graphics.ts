import { graphicsStages } from '../emulate/graphics-stages.js';
import { link } from '../link/link.js';
import { warnOfUnwrittenOutputs } from '../link/unwritten-outputs.js';
import { reflect } from '../output/reflect.js';
import type { Shader } from '../tree/tree.js';
import { translateAll, type BuildTools, type Built } from './built.js';

/** It has a result only for a whole program. Stages that cannot be linked are still checked alone. */
export function buildGraphics(shaders: readonly Shader[], tools: BuildTools): Built | undefined {
  const { report } = tools;
  const prepared = report.attempt(shaders[0].main.at, () => {
    const { stages, storage } = graphicsStages(shaders, tools.generate, report);
    return { stages, linked: link(stages, storage, report) };
  });
  if (!prepared) {
    if (shaders.length > 1) for (const shader of shaders) buildGraphics([shader], tools);
    return undefined;
  }
  const [vertex, fragment] = translateAll(prepared.stages, prepared.linked, tools);
  if (report.errorCount === 0) warnOfUnwrittenOutputs(shaders, report);
  if (!vertex || !fragment) return undefined;
  const glsl = { vertex: vertex.glsl, fragment: fragment.glsl };
  return {
    wgsl: { vertex: vertex.wgsl, fragment: fragment.wgsl },
    glsl,
    reflection: reflect(prepared.linked, glsl),
    spirv: () => ({ vertex: vertex.spirv(), fragment: fragment.spirv() }),
  };
}
