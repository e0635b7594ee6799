import type { CompiledProgram, UniformInfo } from '../program/program.js';
import { elementStride } from './block-data.js';

export type UniformSlot =
  | { readonly kind: 'member'; readonly block: number; readonly uniform: UniformInfo }
  | { readonly kind: 'sampler' | 'storage'; readonly index: number }
  /** A struct, an array of structs or samplers, or a block. */
  | { readonly kind: 'group'; readonly block?: number };

/** Every name under which something of a program can be set. */
export class UniformNames {
  /** Those that the program declares, for suggestions. */
  readonly declared: readonly string[];
  readonly #slots = new Map<string, UniformSlot>();

  constructor({ reflection }: CompiledProgram) {
    const slots = this.#slots;
    reflection.blocks.forEach(({ members }, block) => {
      for (const uniform of members) slots.set(uniform.name, { kind: 'member', block, uniform });
    });
    reflection.samplers.forEach(({ name }, index) => slots.set(name, { kind: 'sampler', index }));
    reflection.blocks.forEach(({ name }, block) => {
      if (name && !slots.has(name)) slots.set(name, { kind: 'group', block });
    });
    reflection.storage?.forEach(({ name }, index) => slots.set(name, { kind: 'storage', index }));
    this.declared = [...slots.keys()].filter((name) => !name.startsWith('bp_'));
    for (const name of this.declared) {
      for (const { index } of name.matchAll(/[.[]/g)) {
        if (!slots.has(name.slice(0, index))) slots.set(name.slice(0, index), { kind: 'group' });
      }
    }
  }

  find(name: string): UniformSlot | undefined {
    return this.#slots.get(name) ?? this.#findElement(name);
  }

  /** As in OpenGL, `weights[2]` is the array from that element on. */
  #findElement(name: string): UniformSlot | undefined {
    const match = /^(.+)\[(\d+)\]$/.exec(name);
    const array = match && this.#slots.get(match[1]);
    if (!match || array?.kind !== 'member') return undefined;
    const element = Number(match[2]);
    const arrayLength = (array.uniform.arrayLength ?? 0) - element;
    if (arrayLength <= 0) return undefined;
    const offset = array.uniform.offset + element * elementStride(array.uniform);
    const slot = { ...array, uniform: { ...array.uniform, name, offset, arrayLength } };
    this.#slots.set(name, slot);
    return slot;
  }
}

const cache = new WeakMap<CompiledProgram, UniformNames>();

export function uniformNames(program: CompiledProgram): UniformNames {
  const names = cache.get(program) ?? new UniformNames(program);
  cache.set(program, names);
  return names;
}
