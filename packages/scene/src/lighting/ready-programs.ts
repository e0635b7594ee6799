import type { CompiledProgram } from '@biprism/device';
import { withConstants } from './constants.js';
import detailed from './generated/full-detailed.js';
import plain from './generated/full-plain.js';
import textured from './generated/full-textured.js';
import texturedUnlit from './generated/full-unlit-textured.js';
import unlit from './generated/full-unlit.js';

/** What a ready material draws with under the full lighting. */
export function fullProgramFor(
  { name }: CompiledProgram,
  isGiven: (name: string) => boolean,
): CompiledProgram | undefined {
  const [, hasMaps, model] = /^(textured-)?(unlit|lambert|blinn-phong|metallic-roughness)$/.exec(name) ?? [];
  if (!model) return undefined;
  const lit = !hasMaps ? plain : model === 'metallic-roughness' ? detailed : textured;
  return withConstants(model !== 'unlit' ? lit : hasMaps ? texturedUnlit : unlit, {
    isMatt: `${model === 'lambert'}`,
    isPhong: `${model === 'blinn-phong'}`,
    cutsOut: `${isGiven('alphaCutoff')}`,
  });
}
