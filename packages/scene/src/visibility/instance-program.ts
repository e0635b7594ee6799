// Turns a compiled program into one that reads chosen uniforms for each instance, by filling its slots.
// See docs/program-format.md.
import type { CompiledProgram, ShaderStage, UniformInfo } from '@biprism/device';
import {
  alignUp,
  fillProgram,
  fromFormat1,
  hasFormat1Slot,
  slotsOf,
  slotText,
  type Filling,
} from '@biprism/device/backend';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import { floats, StageCode, transformSlots } from './instance-code.js';
import { preciseProducts } from './precise-products.js';

const maxAttributes = 16;
const maxVaryings = 14;

/** How a variant gets what differs between its instances. */
export interface Instancing {
  /** Equal for equal ways. */
  readonly key: string;
  /** Gives statements to run after the user's fragment code. */
  readonly edit?: (code: StageCode) => string;
  /** The uniforms that come with each instance. Default: those that its material and mesh set, as far as they fit. */
  readonly values?: readonly string[];
  /** Present where the records are a user's arrays, one for each value, and not the renderer's. */
  readonly BulkCode?: typeof StageCode;
}

export interface InstanceProgram {
  readonly program: CompiledProgram;
  /** What the renderer fills in. */
  readonly autos: readonly AutoBinding[];
  /** The first attribute of the record, and how many it takes. */
  readonly location: number;
  readonly slots: number;
  /** The values that follow the transform, in order. */
  readonly values: readonly UniformInfo[];
  /** The first that there was no room for. */
  readonly dropped?: string;
}

const migrated = /* @__PURE__ */ new WeakMap<CompiledProgram, CompiledProgram>();

function withSlots(program: CompiledProgram): CompiledProgram {
  if (program.format === 1 && !migrated.has(program)) migrated.set(program, fromFormat1(program));
  return migrated.get(program) ?? program;
}

/** Whether a stage reads a uniform that `plainUniform` gave. */
export const reads = (program: CompiledProgram, stage: ShaderStage, { name }: UniformInfo): boolean =>
  slotText(withSlots(program), 'glsl', stage, `uniform ${name}`) !== undefined;

/** The uniform of that name, if each read of it is a slot. */
export function plainUniform(program: CompiledProgram, name: string): UniformInfo | undefined {
  const found = program.reflection.blocks.flatMap((block, index) =>
    block.members.filter((member) => member.name === name).map((member) => ({ member, block, index })),
  );
  if (found.length !== 1 || !slotsOf(withSlots(program))) return undefined;
  const [{ member, block, index }] = found;
  const fits =
    program.format === 1
      ? index === 0 && hasFormat1Slot(member)
      : !member.arrayLength && !(block.name + name).includes('[');
  return fits ? member : undefined;
}

/** Feeds the transforms among `autos`, and as many of `wanted` as there is room for. Nothing, where it cannot. */
export function instanceProgram(
  given: CompiledProgram,
  autos: readonly AutoBinding[],
  wanted: readonly UniformInfo[],
  instancing: Instancing,
): InstanceProgram | undefined {
  const { attributes, blocks, geometry } = given.reflection;
  const transforms = autos.filter(({ perObject }) => perObject);
  if (geometry || !slotsOf(withSlots(given)) || transforms.some(({ name }) => !plainUniform(given, name)))
    return undefined;
  const kindOf = (name?: string): string | undefined => autos.find((auto) => auto.name === name)?.kind;
  const source = given.format === 1 ? fromFormat1(given, kindOf) : given;
  const location = Math.max(0, ...attributes.map((one) => one.location + one.columns * (one.arrayLength ?? 1)));

  const added = (instancing.BulkCode ?? StageCode).uniforms();

  for (let values = wanted; ; values = values.slice(0, -1)) {
    const words = values.reduce((sum, value) => sum + wordsOf(value, instancing), 0);
    const slots = transformSlots + Math.ceil(words / 4);
    const program =
      location + slots <= maxAttributes &&
      fill(source, { transforms, values, location, slots, kindOf, instancing, added });
    if (program) {
      const [loose, ...others] = blocks;
      const members = added.map(({ name }, i) => ({ name, ...floats(4, 4), offset: loose.size + 64 * i }));
      const inputs = Array.from({ length: slots }, (_, i) => ({
        name: `bp_slot${i}`,
        location: location + i,
        scalar: 'uint' as const,
        columns: 1,
        rows: 4,
      }));
      // `flatVaryings` stays: the new ones are equal at every vertex, so it does not matter which provokes.
      const reflection = {
        ...source.reflection,
        attributes: [...attributes, ...inputs],
        blocks: [
          { ...loose, size: loose.size + 64 * added.length, members: [...loose.members, ...members] },
          ...others,
        ],
        readsInstanceId: !!instancing.BulkCode && source.reflection.readsInstanceId,
      };
      const dropped = wanted[values.length]?.name;
      const shared = autos.filter(({ perObject }) => !perObject);
      return { program: { ...program, reflection }, autos: [...shared, ...added], location, slots, values, dropped };
    }
    if (values.length === 0) return undefined;
  }
}

const wordsOf = ({ columns, rows }: UniformInfo, { BulkCode }: Instancing): number =>
  alignUp(columns * rows, BulkCode ? 4 : 1);

interface Plan extends Omit<InstanceProgram, 'program' | 'autos'> {
  readonly transforms: readonly AutoBinding[];
  readonly kindOf: (name?: string) => string | undefined;
  readonly instancing: Instancing;
  readonly added: readonly AutoBinding[];
}

/** Puts variables in the place of the uniforms, and fills those before the user's code runs. */
function feed(source: CompiledProgram, stage: ShaderStage, code: StageCode, plan: Plan): Filling {
  const textOf = (slot: string): string | undefined => slotText(source, code.wgsl ? 'wgsl' : 'glsl', stage, slot);
  const filling: Record<string, string> = {};
  let word = 4 * transformSlots;
  [...plan.transforms, ...plan.values].forEach((each, index) => {
    const [slot, name] = [`uniform ${each.name}`, `bp_own${index}`];
    if (textOf(slot)) {
      filling[slot] = name;
      if ('kind' in each) code.transform(name, each.kind, each.rows);
      else {
        code.declare(name, each);
        code.start += `${name}=${code.unpack(each, word)};`;
      }
    }
    if (!('kind' in each)) word += wordsOf(each, plan.instancing);
  });
  const read = (name: string): string => filling[`uniform ${name}`] ?? textOf(`uniform ${name}`);
  Object.assign(filling, preciseProducts(code, slotsOf(source)!.products[stage] ?? [], plan.kindOf, read));
  if (textOf('modelView') !== undefined) code.transform('bp_modelView', 'modelView', 4);
  const { edit, BulkCode } = plan.instancing;
  if (textOf('instance') && !BulkCode) filling.instance = '0';
  if (textOf('uniforms') !== undefined)
    filling.uniforms = plan.added.map(({ name }) => (code.wgsl ? `${name}:mat4x4f,` : `mat4 ${name};`)).join('');
  if (stage === 'fragment' && edit) filling.end = edit(code);
  return filling;
}

function fill(source: CompiledProgram, plan: Plan): CompiledProgram | undefined {
  const { location } = plan;
  const { varyings } = slotsOf(source)!;
  const each = (slots: number[], text: (slot: number, index: number) => string): string => slots.map(text).join('');
  const all = Array.from({ length: plan.slots }, (_, i) => i);
  const Code = plan.instancing.BulkCode ?? StageCode;
  let passed: number[] = [];
  const [wgsl, glsl] = [true, false].map((isWgsl) => {
    const [first, second] = [new Code(isWgsl, 'bp_record'), new Code(isWgsl, 'bp_slot')];
    const [vertex, fragment] = [feed(source, 'vertex', first, plan), feed(source, 'fragment', second, plan)];
    passed = all.filter((i) => second.slots.has(i));
    const own = ({ globals, start }: StageCode, declared = '', copies = ''): Filling => ({
      globals: declared + globals,
      start: copies + start,
    });
    if (!isWgsl) {
      const inputs = each(all, (i) => `layout(location=${location + i})in uvec4 bp_record${i};`);
      const between = (direction: string): string => each(passed, (i) => `flat ${direction} uvec4 bp_slot${i};`);
      return {
        vertex: {
          ...vertex,
          ...own(
            first,
            inputs + between('out'),
            each(passed, (i) => `bp_slot${i}=bp_record${i};`),
          ),
        },
        fragment: { ...fragment, ...own(second, between('in')) },
      };
    }
    const varying = (i: number, index: number): string =>
      `@location(${varyings + index})@interpolate(flat)bp_slot${i}:vec4u`;
    const records = (slots: number[]): string => each(slots, (i) => `,bp_record${i}`);
    return {
      vertex: {
        ...vertex,
        ...own(first),
        varyings: each(passed, (i, index) => `${varying(i, index)},`),
        parameters: each(all, (i) => `,bp_record${i}:vec4u`),
        results: records(passed),
        inputs: each(all, (i) => `,@location(${location + i})bp_record${i}:vec4u`),
        arguments: records(all),
      },
      fragment: { ...fragment, ...own(second), inputs: each(passed, (i, index) => `,${varying(i, index)}`) },
    };
  });
  return passed.length > 0 && varyings + passed.length > maxVaryings ? undefined : fillProgram(source, { wgsl, glsl });
}
