// The variables through which every stage of a program reaches its blocks and textures.
import type { Target } from '../contract/types.js';
import type { Linked } from '../link/link.js';
import type { Field } from '../link/std140.js';
import type { drawHeader, SamplerSlot } from '../link/uniforms.js';
import type { Span } from '../source/source-text.js';
import { literal, use, variableOf } from '../tree/build.js';
import { numeric, type StructType } from '../tree/data-types.js';
import type { Expression, Variable } from '../tree/tree.js';
import { StoredTypes } from './stored-types.js';

export function textureOf({ name, type, at }: SamplerSlot, binding: number, fallback: Span): Variable {
  // The device's own names start with `bp_`, which a printer would take for the user's clash.
  return variableOf(at ?? fallback, name.replace(/^bp_/, ''), type, { storage: 'uniform', binding });
}

/** For a block that the user gave no instance name. */
export const instanceName = (block: string): string => block.charAt(0).toLowerCase() + block.slice(1);

export class Resources {
  readonly stored: StoredTypes;
  readonly blocks: readonly Variable[];
  readonly textures: readonly Variable[];

  constructor(
    readonly linked: Linked,
    private readonly at: Span,
    readonly target: Target = 'biprism',
  ) {
    this.stored = new StoredTypes(target === 'biprism');
    this.textures = linked.samplers.map((sampler, binding) => textureOf(sampler, binding, at));
    this.blocks = linked.blocks.map(({ name, instance, fields, size, at: own = at }, binding) => {
      const loose = binding === 0;
      // Padded to the very end: a variant adds to the loose uniforms there, and Metal rounds a block's size up.
      const members = this.stored.members(fields, size, own);
      const [typeName, slot] = loose ? ['Uniforms', 'uniforms'] : [name];
      const type: StructType = { kind: 'struct', name: typeName, at: own, members, block: true, slot };
      const called = loose ? 'uniforms' : instance || instanceName(name);
      return variableOf(own, called, type, {
        storage: 'uniform',
        binding,
        spelling: loose && target === 'biprism' ? 'bp_uniforms' : undefined,
      });
    });
  }

  /** A field of a block, in its stored form. */
  place(block: number, own: Field): Expression {
    return this.stored.at(use(this.blocks[block]), own);
  }

  /** A value that comes with the draw. Without our runtime, the API has it, or the page gives it, or it is 0. */
  header(name: (typeof drawHeader)[number]['name'] | 'targetHeight'): Expression {
    const own = this.linked.header.find((one) => one.name === name || one.name === `bp_${name}`);
    if (own) return this.place(0, own);
    if (!name.startsWith('depth')) return literal(this.at, 'int', 0);
    const spelling = `gl_DepthRange.${name.slice('depth'.length).toLowerCase()}`;
    return use(variableOf(this.at, name, numeric('float'), { spelling }));
  }
}
