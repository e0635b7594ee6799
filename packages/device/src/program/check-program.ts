import type { Limits } from '../state/capabilities.js';
import { checkInteger } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { type CompiledProgram, programFormat } from './program.js';

export function checkProgram(subject: string, program: CompiledProgram): void {
  if (typeof program?.format !== 'number') {
    const fix = 'Import the shader through @biprism/rollup-plugin, or compile it with `biprism build`.';
    fail('program/invalid', subject, `it needs a compiled program, but got ${typeof program}. ${fix}`);
  }
  if (program.format > programFormat) {
    const problem = `${program.name} has format ${program.format}, but this runtime reads up to ${programFormat}`;
    fail('program/format', subject, `${problem}. Update @biprism/device.`);
  }
}

export function checkBlockSizes(subject: string, program: CompiledProgram, limits: Limits): void {
  for (const { name, size } of program.reflection.blocks) {
    const what = `the size of ${name ? `block "${name}"` : 'the loose uniforms'} in ${program.name}`;
    checkInteger(subject, what, size, 0, limits.maxUniformBlockSize);
  }
}
