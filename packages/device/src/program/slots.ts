// A variant of a program is made by filling the slots that the compiler declared. See docs/program-format.md.
import { fail } from '../support/errors.js';
import type { CompiledProgram, ShaderStage } from './program.js';

/** Its name, how far it starts after the start of the one before, and its length. One may lie within another. */
export type Slot = readonly [name: string, gap: number, length: number];

/** Where one side of a product comes from. */
export interface ProductSource {
  /** The matrix uniform that was last applied to it. */
  readonly uniform: string;
  /** The products that applied it, if any. */
  readonly store?: number;
  /** It is that uniform and nothing else. */
  readonly exact?: true;
}

/** A `mat4` times a `mat4` or a `vec4`. */
export interface ProductInfo {
  /** Those of its result: 4 or 1. */
  readonly columns: number;
  /** The uniforms whose product its left side is exactly. These two come together. */
  readonly factors?: readonly string[];
  readonly right?: ProductSource;
  /** What a later product knows its result by. These two come together. */
  readonly store?: number;
  readonly left?: ProductSource;
}

type Language = 'wgsl' | 'glsl';
type ByStage<Value> = Readonly<Partial<Record<ShaderStage, Value>>>;

export interface ProgramSlots {
  readonly wgsl: ByStage<readonly Slot[]>;
  readonly glsl: ByStage<readonly Slot[]>;
  /** The first free location between the stages. */
  readonly varyings: number;
  readonly products: ByStage<readonly ProductInfo[]>;
  /** The samplers that the fragment stage reads outside its `color` slots. */
  readonly depthSamplers: readonly number[];
  /** Those that a minifier may shorten, with spaces between. */
  readonly names?: string;
}

/** The text for the slots of each name. */
export type Filling = Readonly<Record<string, string>>;

/** The slots of a program, unless it has none or its code was edited since they were declared. */
export function slotsOf(program: CompiledProgram): ProgramSlots | undefined {
  const slots = program.slots as ProgramSlots | undefined;
  // The last slot of each stage is the end of its code.
  const fits = (language: Language, stage: ShaderStage): boolean =>
    slots?.[language][stage]?.reduce((at, [, gap]) => at + gap, 0) === program[language][stage]?.length;
  return fits('wgsl', 'vertex') && fits('wgsl', 'fragment') && fits('glsl', 'vertex') && fits('glsl', 'fragment')
    ? slots
    : undefined;
}

/** What stands in the first slot of that name, if the stage has one. */
export function slotText(
  program: CompiledProgram,
  language: Language,
  stage: ShaderStage,
  wanted: string,
): string | undefined {
  let at = 0;
  for (const [name, gap, length] of slotsOf(program)?.[language][stage] ?? []) {
    at += gap;
    if (name === wanted) return program[language][stage]!.slice(at, at + length);
  }
  return undefined;
}

/**
 * The program with some slots filled. An empty slot stays, after its filling, for the next variant to add to.
 * Any other is used up, along with those inside it.
 */
export function fillProgram(
  program: CompiledProgram,
  fillings: Partial<Record<Language, ByStage<Filling>>>,
): CompiledProgram {
  const subject = `Program "${program.name}"`;
  const slots = {
    ...(slotsOf(program) ??
      fail('program/invalid', subject, 'its code was edited after it was compiled. Compile it again.')),
  };
  const filled = { ...program, slots };
  for (const language of ['wgsl', 'glsl'] as const) {
    for (const [stage, filling] of Object.entries(fillings[language] ?? {}) as [ShaderStage, Filling][]) {
      const own = fillSlots(program[language][stage]!, slots[language][stage]!, filling, subject);
      filled[language] = { ...filled[language], [stage]: own.code };
      slots[language] = { ...slots[language], [stage]: own.slots };
    }
  }
  return filled;
}

function fillSlots(
  code: string,
  slots: readonly Slot[],
  filling: Filling,
  subject: string,
): { code: string; slots: Slot[] } {
  const left = new Set(Object.keys(filling));
  const kept: { slot: [string, number, number]; end: number }[] = [];
  let [filled, copied, at, last] = ['', 0, 0, 0];
  for (const [name, gap, length] of slots) {
    at += gap;
    left.delete(name);
    if (at < copied) continue;
    const text = filling[name];
    if (text !== undefined) {
      for (const { slot, end } of kept) if (end > at) slot[2] += text.length - length;
      filled += code.slice(copied, at) + text;
      copied = at + length;
      if (length > 0) continue;
    }
    const start = filled.length + at - copied;
    kept.push({ slot: [name, start - last, length], end: at + length });
    last = start;
  }
  for (const name of left) fail('program/invalid', subject, `it has no slot "${name}". Compile it again.`);
  return { code: filled + code.slice(copied), slots: kept.map(({ slot }) => slot) };
}
