// Turns a compiled program into one that reads chosen uniforms for each instance. See docs/program-format.md.
import type { CompiledProgram, ShaderStage, UniformInfo } from '@biprism/device';
import type { AutoBinding, AutoUniform } from '../resources/auto-uniforms.js';
import {
  floats,
  joinViewAndModel,
  transformCode,
  transformSlots,
  typeName,
  unpack,
  viewUniforms,
} from './instance-code.js';

const maxAttributes = 16;
const maxVaryings = 14;

/** Changes a fragment stage, and may read the record's slots. */
export type FragmentEdit = (code: string, wgsl: boolean) => string;

export interface InstanceProgram {
  readonly program: CompiledProgram;
  /** The first attribute of the record, and how many it takes. */
  readonly location: number;
  readonly slots: number;
  /** The values that follow the transform, in order. */
  readonly values: readonly UniformInfo[];
}

const token = ({ offset }: UniformInfo): RegExp => new RegExp(`\\bbp_uniforms\\.at${offset}_\\w*`, 'g');

/** Whether a stage reads a loose uniform. */
export const reads = (program: CompiledProgram, stage: ShaderStage, uniform: UniformInfo): boolean =>
  token(uniform).test(program.glsl[stage] ?? '');

/** The loose uniform of that name, if its token has a type that a record can fill. */
export function plainUniform({ reflection }: CompiledProgram, name: string): UniformInfo | undefined {
  const member = reflection.blocks[0]?.members.find((each) => each.name === name);
  const fits = member && !member.arrayLength && !/[.[]/.test(name) && !(member.columns > 1 && member.rows === 2);
  return fits ? member : undefined;
}

/** Feeds the transforms among `autos`, and as many of `wanted` as there is room for. Nothing, where it cannot. */
export function instanceProgram(
  source: CompiledProgram,
  autos: readonly AutoBinding[],
  wanted: readonly UniformInfo[],
  edit?: FragmentEdit,
): InstanceProgram | undefined {
  const { attributes, blocks, geometry } = source.reflection;
  const transforms = autos.filter(({ perObject }) => perObject);
  if (geometry || transforms.some(({ name }) => !plainUniform(source, name))) return undefined;
  const location = Math.max(0, ...attributes.map((one) => one.location + one.columns * (one.arrayLength ?? 1)));
  const outputs = /struct bp_Output ?\{[^}]*/.exec(source.wgsl.vertex ?? '')?.[0] ?? '';
  const varying = Math.max(0, ...Array.from(outputs.matchAll(/@location\((\d+)/g), (match) => Number(match[1]) + 1));

  for (let values = wanted; ; values = values.slice(0, -1)) {
    const words = values.reduce((sum, { columns, rows }) => sum + columns * rows, 0);
    const slots = transformSlots + Math.ceil(words / 4);
    const program =
      location + slots <= maxAttributes && rewrite(source, { autos, values, location, slots, varying, edit });
    if (program) {
      const [loose, ...others] = blocks;
      const added = viewUniforms.map((name, i) => ({ name, ...floats(4, 4), offset: loose.size + 64 * i }));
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
        blocks: [{ ...loose, size: loose.size + 64 * added.length, members: [...loose.members, ...added] }, ...others],
        readsInstanceId: false,
      };
      return { program: { ...source, ...program, reflection }, location, slots, values };
    }
    if (values.length === 0) return undefined;
  }
}

interface Plan extends Omit<InstanceProgram, 'program'> {
  readonly autos: readonly AutoBinding[];
  /** The first free location between the stages. */
  readonly varying: number;
  readonly edit: FragmentEdit | undefined;
}

function rewrite(source: CompiledProgram, plan: Plan): Pick<CompiledProgram, 'glsl' | 'wgsl'> | undefined {
  const [glsl, wgsl] = [source.glsl, source.wgsl].map((stages, language) => {
    const isWgsl = language === 1;
    let fragment = stages.fragment && feedStage(source, stages.fragment, isWgsl, plan);
    if (fragment && plan.edit) fragment = plan.edit(fragment, isWgsl);
    const all = Array.from({ length: plan.slots }, (_, i) => i);
    const passed = all.filter((i) => new RegExp(`\\bbp_slot${i}\\b`).test(fragment ?? ''));
    if (passed.length > 0 && plan.varying + passed.length > maxVaryings) return undefined;
    const vertex = feedStage(source, stages.vertex ?? '', isWgsl, plan);
    return (isWgsl ? connectWgsl : connectGlsl)(vertex, fragment, all, passed, plan);
  });
  return glsl && wgsl && { glsl, wgsl };
}

/** Replaces the tokens by variables, and fills those before the user's code runs. */
function feedStage(source: CompiledProgram, text: string, wgsl: boolean, { autos, values }: Plan): string {
  const kindAt = (offset: number): AutoUniform | undefined =>
    autos.find(({ name }) => plainUniform(source, name)?.offset === offset)?.kind;
  let code = joinViewAndModel(text, kindAt);
  let globals = '';
  let start = '';
  const feed = (name: string, type: string, statement: string): void => {
    if (!new RegExp(`\\b${name}\\b`).test(code)) return;
    globals += wgsl ? `var<private> ${name}:${type};` : `${type} ${name};`;
    start += statement;
  };

  feed('bp_modelView', typeName(wgsl, floats(4, 4)), transformCode(wgsl, 'bp_modelView', 'modelView', 4));
  let word = 4 * transformSlots;
  const fed = [...autos.filter(({ perObject }) => perObject), ...values];
  for (const each of fed) {
    const member = plainUniform(source, each.name)!;
    const name = `bp_own${member.offset}`;
    code = code.replace(token(member), name);
    const fill =
      'kind' in each ? transformCode(wgsl, name, each.kind, each.rows) : `${name}=${unpack(wgsl, each, word)};`;
    if (!('kind' in each)) word += each.columns * each.rows;
    feed(name, typeName(wgsl, member), fill);
  }

  const members = viewUniforms.map((name) => (wgsl ? `${name}:mat4x4f,` : `mat4 ${name};`)).join('');
  code = code.replaceAll('bp_run();', `${start}bp_run();`);
  return wgsl
    ? code.replace(/struct bp_Block0_type ?\{[^}]*/, `$&${members}`) + globals
    : code.replace(/\} ?bp_uniforms;/, `${members}$&${globals}`);
}

type Connect = (
  vertex: string,
  fragment: string | undefined,
  all: number[],
  passed: number[],
  plan: Plan,
) => CompiledProgram['glsl'];

const each = (slots: number[], text: (slot: number, index: number) => string): string => slots.map(text).join('');

const connectGlsl: Connect = (vertex, fragment, all, passed, { location }) => {
  const main = /void main\(\) ?\{/;
  const inputs = each(all, (i) => `\nlayout(location = ${location + i}) in uvec4 bp_record${i};\n`);
  const outputs = each(passed, (i) => `flat out uvec4 bp_slot${i};`);
  const copies = each(passed, (i) => `bp_slot${i}=bp_record${i};`);
  return {
    vertex: vertex
      .replace(/\bbp_slot(?=\d)/g, 'bp_record')
      .replace(/\bgl_InstanceID\b/g, '0')
      .replace(main, `${inputs}${outputs}$&${copies}`),
    fragment: fragment?.replace(main, `${each(passed, (i) => `flat in uvec4 bp_slot${i};`)}$&`),
  };
};

const connectWgsl: Connect = (vertex, fragment, all, passed, { location, varying }) => {
  const varyings = each(passed, (i, index) => `@location(${varying + index}) @interpolate(flat) bp_slot${i}:vec4u,`);
  const names = (slots: number[]): string => each(slots, (i) => `,bp_slot${i}`);
  return {
    vertex: vertex
      .replace(/instanceId ?- ?bp_uniforms\.firstInstance/, '0')
      .replace(/struct bp_Output ?\{[^}]*/, `$&${varyings}`)
      .replace(/fn bp_vertex\([^)]*/, `$&${each(all, (i) => `,bp_slot${i}:vec4u`)}`)
      .replace(/return bp_Output\([^;]*(?=\);)/, `$&${names(passed)}`)
      .replace('fn main(', `$&${each(all, (i) => `@location(${location + i}) bp_slot${i}:vec4u,`)}`)
      .replace(/return bp_vertex\([^;]*(?=\);)/, `$&${names(all)}`),
    fragment: fragment?.replace(/fn (main|bp_withoutDepth)\(/g, `$&${varyings}`),
  };
};
