// A page has no compiler, but a program's slots let a uniform become a constant. The driver then drops the code that
// it turns off, so one program costs each material only what that uses.
import type { CompiledProgram } from '@biprism/device';
import { fillProgram, slotText } from '@biprism/device/backend';

/** As both languages spell them. */
export type Constants = Readonly<Record<string, string>>;

const made = /* @__PURE__ */ new WeakMap<CompiledProgram, Map<string, CompiledProgram>>();

/** Only the fragment stage may read them. */
export function withConstants(program: CompiledProgram, constants: Constants): CompiledProgram {
  if (!made.has(program)) made.set(program, new Map());
  const [known, key] = [made.get(program)!, JSON.stringify(constants)];
  if (!known.has(key)) {
    const slots = Object.entries(constants).map(([name, value]) => [`uniform ${name}`, value]);
    const fragment = Object.fromEntries(slots.filter(([slot]) => slotText(program, 'glsl', 'fragment', slot)));
    known.set(key, fillProgram(program, { wgsl: { fragment }, glsl: { fragment } }));
  }
  return known.get(key)!;
}
