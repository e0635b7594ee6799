import { fail } from '../support/errors.js';
import { checkProgram } from './check-program.js';
import { fromFormat1 } from './format-1.js';
import type { ProgramTypes } from './program-types.js';
import type { CompiledProgram } from './program.js';
import { fillProgram, slotsOf, slotText } from './slots.js';

/**
 * A variant that draws the same depths and no colour, as a shadow map needs. Vertices move and fragments are discarded
 * as in the program itself. The code that only colours is gone, and the textures that only it read need no value.
 *
 * @example
 * const caster = device.createPipeline({ program: depthOnlyProgram(program), depthTest: 'less', depthWrite: true });
 */
export function depthOnlyProgram<Types extends ProgramTypes>(program: CompiledProgram<Types>): CompiledProgram<Types> {
  checkProgram('depthOnlyProgram', program);
  if (program.reflection.kernel)
    fail('program/kind', 'depthOnlyProgram', `${program.name} is a compute shader, which draws nothing.`);
  const source = program.format === 1 ? fromFormat1(program) : program;
  const slots = slotsOf(source);
  const fragment = { color: '' };
  const isSliced = slots && slotText(source, 'glsl', 'fragment', 'color') !== undefined;
  const samplers = source.reflection.samplers.map((sampler, index) =>
    !slots || slots.depthSamplers.includes(index)
      ? sampler
      : { ...sampler, stages: sampler.stages.filter((stage) => stage === 'vertex') },
  );
  const filled = isSliced ? fillProgram(source, { wgsl: { fragment }, glsl: { fragment } }) : source;
  return { ...filled, reflection: { ...source.reflection, samplers, outputs: [] } } as CompiledProgram<Types>;
}
