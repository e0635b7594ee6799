import type { ProgramSlots } from '@biprism/device/backend';
import { hasOtherMeaning } from '../print/reserved.js';
import type { Program, Translated } from '../translate/translate.js';

/** The names that nothing outside the program's own text knows. */
function privateNames(stages: readonly (Translated | undefined)[], { shared, resources }: Program): string {
  const printed = stages.flatMap((stage) => [stage?.wgsl, stage?.glsl]);
  const names = new Set([...shared.chosen, ...printed.flatMap((one) => [...(one?.names ?? [])])]);
  for (const texture of resources.textures) names.delete(shared.of(texture));
  return [...names].filter((name) => !hasOtherMeaning(name)).join(' ');
}

export function graphicsSlots(vertex: Translated, fragment: Translated, program: Program): ProgramSlots {
  const { varyings, readsPointCoord } = program.resources.linked;
  return {
    wgsl: { vertex: vertex.wgsl!.slots, fragment: fragment.wgsl!.slots },
    glsl: { vertex: vertex.glsl!.slots, fragment: fragment.glsl!.slots },
    varyings: varyings.length + Number(readsPointCoord),
    products: { vertex: vertex.products, fragment: fragment.products },
    depthSamplers: fragment.depthSamplers,
    names: privateNames([vertex, fragment], program),
  };
}

/** A kernel has no variants. */
export function kernelSlots(stages: readonly (Translated | undefined)[], program: Program): ProgramSlots {
  return { wgsl: {}, glsl: {}, varyings: 0, products: {}, depthSamplers: [], names: privateNames(stages, program) };
}
