import type { UniformInfo } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { describePlace, type Report } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import {
  baseType,
  holdsNumbers,
  holdsSamplers,
  memberPath,
  numeric,
  range,
  sameType,
  shareSizes,
  typeName,
  type SamplerType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import type { Shader, Variable } from '../tree/tree.js';
import { alignmentOf, endOf, fieldsOf, flatten, roundUp, type Field } from './std140.js';

export interface BlockLayout {
  readonly at?: Span;
  readonly name: string;
  /** What the user's code calls it. */
  readonly instance: string;
  readonly size: number;
  readonly fields: readonly Field[];
  readonly members: readonly UniformInfo[];
  /** Its declaration. The loose uniforms have none. */
  readonly variable?: Variable;
}

export interface SamplerSlot {
  readonly at?: Span;
  readonly name: string;
  readonly type: SamplerType;
  /** The uniform that holds it. */
  readonly variable?: Variable;
}

export interface UniformLayout {
  /** What block 0 starts with. */
  readonly header: readonly Field[];
  readonly blocks: readonly BlockLayout[];
  readonly samplers: readonly SamplerSlot[];
}

/** The draw header of docs/program-format.md. */
export const drawHeader = [
  { name: 'depthNear', type: numeric('float'), offset: 0, rowMajor: false },
  { name: 'depthFar', type: numeric('float'), offset: 4, rowMajor: false },
  { name: 'viewport', type: numeric('float', 2), offset: 8, rowMajor: false },
  { name: 'baseVertex', type: numeric('int'), offset: 16, rowMajor: false },
  { name: 'points', type: numeric('int'), offset: 20, rowMajor: false },
  { name: 'firstInstance', type: numeric('int'), offset: 24, rowMajor: false },
  { name: 'givenBaseVertex', type: numeric('int'), offset: 28, rowMajor: false },
] as const satisfies readonly Field[];

export function blockTypeOf(type: Type): StructType | undefined {
  const base = baseType(type);
  return base.kind === 'struct' && base.block ? base : undefined;
}

export function linkUniforms(shaders: readonly Shader[], header: readonly Field[], report: Report): UniformLayout {
  const loose = new Map<string, Variable>();
  const named = new Map<string, Variable>();
  const uniforms = shaders.flatMap((shader) => shader.globals).filter(({ storage }) => storage === 'uniform');
  for (const variable of uniforms) {
    const base = baseType(variable.type);
    if (base.kind === 'sampler' && base.part) continue;
    // A separate texture that meets only one sampler needs no longer name than its own.
    const texture = variable.halves?.[0].name;
    const rivals = texture ? uniforms.filter(({ halves }) => halves?.[0].name === texture) : [];
    if (rivals.every(({ name }) => name === variable.name)) for (const rival of rivals) rival.name = texture!;
    const block = blockTypeOf(variable.type);
    if (block) keepApart(variable, block, named, report);
    const [table, name] = block ? [named, block.name] : [loose, variable.name];
    const earlier = table.get(name);
    if (earlier) shareSizes(earlier.type, variable.type);
    if (earlier) checkAgreement(name, earlier, variable, report);
    if (!earlier || (variable.value && !earlier.value)) table.set(name, variable);
  }
  const samplers = [...loose.values()].flatMap((variable) =>
    samplersIn(variable.name, variable.type).map((slot) => ({ ...slot, at: variable.at, variable })),
  );
  const blocks = [...named.values()].flatMap((variable) => layOutBlock(variable, report));
  return { header, blocks: [layOutLoose(header, [...loose.values()], report), ...blocks], samplers };
}

/** Vulkan matches blocks by binding, so two may share a name, or one binding may be declared only in part. */
function keepApart(later: Variable, block: StructType, named: ReadonlyMap<string, Variable>, report: Report): void {
  const earlier = named.get(block.name);
  const [first, second] = [earlier, later].map((variable) => {
    const layout = variable?.qualifiers.layout;
    return layout?.has('binding') && `${layout.get('set')?.value ?? 0} ${layout.get('binding')!.value}`;
  });
  if (!earlier || !first || !second || (first === second && sameType(earlier.type, later.type))) return;
  const name = `${block.name}_${later.qualifiers.layout.get('binding')!.value}`;
  const message = `two different blocks are named '${block.name}', so this one is bound as '${name}'`;
  report.warn('link/uniform-mismatch', message, block.at, [`the other is declared at ${describePlace(earlier.at)}`]);
  block.name = name;
}

function checkAgreement(name: string, earlier: Variable, later: Variable, report: Report): void {
  const block = blockTypeOf(later.type);
  const notes = [`also declared at ${describePlace(earlier.at)}`];
  const places = ({ type }: Variable): string =>
    fieldsOf(blockTypeOf(type)!, false)
      .flatMap((field) => flatten(field))
      .map(({ offset, rowMajor }) => [offset, rowMajor])
      .join();
  const [here, there] = [typeName(later.type), typeName(earlier.type)];
  let problem;
  if (here !== there) problem = `is ${here} here, but ${there} in the other stage`;
  else if (!sameType(earlier.type, later.type)) problem = 'has other members in the other stage';
  else if (block && places(earlier) !== places(later)) problem = 'has another layout in the other stage';
  else if (JSON.stringify(earlier.subroutines) !== JSON.stringify(later.subroutines))
    problem = 'selects among other subroutines in the other stage';
  else if (earlier.value && later.value && earlier.value.join() !== later.value.join()) {
    problem = 'has another initial value in the other stage';
  }
  if (problem)
    report.error('link/uniform-mismatch', `the ${block ? 'block' : 'uniform'} '${name}' ${problem}`, later.at, notes);
}

function layOutLoose(header: readonly Field[], variables: readonly Variable[], report: Report): BlockLayout {
  const fields: Field[] = [...header];
  const members = variables.flatMap(({ name, type, value, at, subroutines }) => {
    if (!holdsNumbers(type)) return [];
    const offset = roundUp(endOf(fields), alignmentOf(type));
    const before = endOf(fields);
    fields.push({ name, type, offset, rowMajor: false });
    checkSize('the loose uniforms take', endOf(fields), at, report, before);
    if (value?.some((number) => !Number.isFinite(number))) {
      report.error('unsupported/feature', `the initial value of '${name}' is not finite`, at, [
        'set it from the application',
      ]);
    }
    return flatten(fields.at(-1)!, value).map((member) => (subroutines ? { ...member, subroutines } : member));
  });
  return { name: '', instance: '', size: roundUp(endOf(fields), 16), fields, members };
}

function layOutBlock(variable: Variable, report: Report): BlockLayout[] {
  const block = blockTypeOf(variable.type)!;
  const fields = fieldsOf(block, false);
  fields.forEach(({ name, type }, index) => {
    const { layout } = block.members[index].qualifiers;
    const [offset, align] = [layout.get('offset'), layout.get('align')];
    if (offset && (offset.value! < endOf(fields.slice(0, index)) || offset.value! % alignmentOf(type) !== 0)) {
      report.error('glsl/qualifier', `the offset of '${name}' overlaps another member, or is not aligned`, offset.at);
    }
    if (align && !Number.isInteger(Math.log2(align.value!)))
      report.error('glsl/qualifier', "'align' must be a power of two", align.at);
  });
  const size = roundUp(endOf(fields), 16);
  checkSize(`the block '${block.name}' takes`, size, block.at, report);
  const members = fields.flatMap((field) =>
    flatten(variable.name ? { ...field, name: `${block.name}.${field.name}` } : field),
  );
  return elementNames(block.name, variable.type).map((name) => ({
    name,
    instance: variable.name,
    size,
    fields,
    members,
    at: block.at,
    variable,
  }));
}

function checkSize(subject: string, size: number, at: Span, report: Report, before = 0): void {
  const { blockSize, guaranteedBlockSize: guaranteed } = limits;
  if (size > blockSize && before <= blockSize) {
    report.error('limit/interface', `${subject} ${size} bytes, and the limit is ${blockSize}`, at);
  } else if (size > guaranteed && before <= guaranteed) {
    report.warn('limit/portability', `${subject} ${size} bytes, and WebGL2 guarantees only ${guaranteed}`, at, [
      'most devices take more; to be sure of all, move the data to a texture',
    ]);
  }
}

function elementNames(name: string, type: Type): string[] {
  return type.kind === 'array'
    ? range(type.length).flatMap((index) => elementNames(`${name}[${index}]`, type.element))
    : [name];
}

/** Every sampler in a value, under the name that OpenGL gives it. */
export function samplersIn(name: string, type: Type): SamplerSlot[] {
  if (!holdsSamplers(type)) return [];
  const base = baseType(type);
  return elementNames(name, type).flatMap((element) => {
    if (base.kind === 'struct')
      return base.members.flatMap((member) => samplersIn(memberPath(element, member), member.type));
    return base.kind === 'sampler' ? [{ name: element, type: base }] : [];
  });
}
