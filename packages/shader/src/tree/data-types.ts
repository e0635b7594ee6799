import type { SamplerInfo, ScalarType, ValueShape } from '@biprism/device';
import type { Span } from '../source/source-text.js';
import type { Qualifiers } from './tree.js';

export type Type = NumericType | SamplerType | ArrayType | StructType | { readonly kind: 'void' };

/** What a printer gives a name to. It tells things apart by identity, so two may have the same `name`. */
export interface Named {
  /** As the user wrote it. Empty for a block without an instance name. */
  name: string;
  /** The name in every target, where the target or the program format fixes it. */
  readonly spelling?: string;
  /** What a target writes before the declaration, such as `@location(0)`. */
  readonly attributes?: string;
}

/** There is one object for each, so they compare with `===`. */
export interface NumericType extends ValueShape {
  readonly kind: 'numeric';
  /** Only in WGSL, for an `int` or `uint`. */
  readonly atomic?: true;
}

export interface SamplerType {
  readonly kind: 'sampler';
  readonly name: string;
  readonly dimension: '1D' | '2D' | '2DRect' | '3D' | 'Cube';
  readonly arrayed: boolean;
  readonly sample: SamplerInfo['sample'];
  /** Vulkan's `texture2D` and `sampler` are each half of one. In WGSL, an image is stored to by a part of its own. */
  readonly part?: 'texture' | 'sampler' | 'write' | 'read_write';
  /** Present for `image2D` and its kin. Only a uniform's has a format, as GLSL spells it. */
  readonly image?: { readonly format?: string; readonly memory: readonly string[] };
}

export interface ArrayType {
  readonly kind: 'array';
  readonly element: Type;
  /** 0 until an initialiser, a second declaration or the largest index settles it. */
  length: number;
  /** Its length came from its largest index, so another stage may still make it longer. */
  implicit?: boolean;
}

export interface StructType extends Named {
  readonly kind: 'struct';
  readonly at: Span;
  readonly members: readonly Member[];
  /** An interface block, not a `struct`. */
  readonly block: boolean;
  /** Declares a slot after the members. */
  readonly slot?: string;
}

export interface Member extends Named {
  readonly at: Span;
  readonly type: Type;
  readonly qualifiers: Qualifiers;
  /** As for a variable. */
  largestIndex?: number;
}

export const voidType: Type = { kind: 'void' };

const prefixes: Readonly<Record<ScalarType, string>> = { float: '', int: 'i', uint: 'u', bool: 'b' };
const numericTypes = new Map<string, NumericType>();

export function numeric(scalar: ScalarType, rows = 1, columns = 1): NumericType {
  const key = scalar + rows + columns;
  if (!numericTypes.has(key)) numericTypes.set(key, { kind: 'numeric', scalar, columns, rows });
  return numericTypes.get(key)!;
}

const scalarOfPrefix = (prefix: string): ScalarType =>
  prefix === 'i' ? 'int' : prefix === 'u' ? 'uint' : prefix === 'b' ? 'bool' : 'float';

export function builtinType(name: string): Type | undefined {
  if (name === 'void') return voidType;
  if (name === 'float' || name === 'int' || name === 'uint' || name === 'bool') return numeric(name);
  let match = /^([iub]?)vec([234])$/.exec(name);
  if (match) return numeric(scalarOfPrefix(match[1]), Number(match[2]));
  match = /^mat([234])(?:x([234]))?$/.exec(name);
  if (match) return numeric('float', Number(match[2] ?? match[1]), Number(match[1]));
  if (/^[iu]?image([12]D(Array)?|2DRect|3D)$/.test(name))
    return { ...(builtinType(name.replace('image', 'sampler')) as SamplerType), name, image: { memory: [] } };
  match = /^([iu]?)sampler(1D|2D|2DRect|3D|Cube)((?<=[12]D)Array)?((?<!^[iu].*|3D)Shadow)?$/.exec(name);
  if (!match) return undefined;
  const sample = match[4] ? 'shadow' : match[1] === 'i' ? 'int' : match[1] === 'u' ? 'uint' : 'float';
  return { kind: 'sampler', name, dimension: match[2] as SamplerType['dimension'], arrayed: !!match[3], sample };
}

/** The types of Vulkan, whose names are free for other uses elsewhere. */
export function separateType(name: string): SamplerType | undefined {
  if (/^sampler(Shadow)?$/.test(name)) return { ...(builtinType('sampler2D') as SamplerType), name, part: 'sampler' };
  const whole = /^[iu]?texture(?!.*Shadow)/.test(name) && builtinType(name.replace('texture', 'sampler'));
  return whole ? { ...(whole as SamplerType), name, part: 'texture' } : undefined;
}

/** Makes arrays agree where either has no size of its own. */
export function shareSizes(a: Type, b: Type): void {
  if (a.kind === 'array' && b.kind === 'array') {
    const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
    if (shorter.implicit || shorter.length === 0) shorter.length = longer.length;
    shareSizes(a.element, b.element);
  } else if (a.kind === 'struct' && b.kind === 'struct' && a.block && a.members.length === b.members.length) {
    a.members.forEach(({ type }, index) => shareSizes(type, b.members[index].type));
  }
}

/** The array that a struct without a name stands for. See nested-arrays.ts. */
export function innerArrayOf(type: Type | undefined): Member | undefined {
  return type?.kind === 'struct' && type.name === '' ? type.members[0] : undefined;
}

/** A member's name as OpenGL reports it. */
export const memberPath = (owner: string, { name }: { name: string }): string => (name ? `${owner}.${name}` : owner);

/** A type as the user would write it. */
export function typeName(type: Type): string {
  let sizes = '';
  while (type.kind === 'array') {
    sizes += `[${type.length || ''}]`;
    type = innerArrayOf(type.element)?.type ?? type.element;
  }
  if (type.kind !== 'numeric') return (type.kind === 'void' ? 'void' : type.name) + sizes;
  const { scalar, columns, rows } = type;
  if (columns > 1) return `mat${columns}${rows === columns ? '' : `x${rows}`}${sizes}`;
  return (rows > 1 ? `${prefixes[scalar]}vec${rows}` : scalar) + sizes;
}

/** Compares by structure, so that the structs of two stages can match. */
export function sameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === 'array') return b.kind === 'array' && a.length === b.length && sameType(a.element, b.element);
  if (a.kind === 'sampler') return b.kind === 'sampler' && a.name === b.name;
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.name !== b.name) return false;
  return (
    a.members.length === b.members.length &&
    a.members.every(({ name, type }, index) => name === b.members[index].name && sameType(type, b.members[index].type))
  );
}

/** The type without its array sizes. */
export function baseType(type: Type): Type {
  return type.kind === 'array' ? baseType(type.element) : type;
}

export function contains(type: Type, test: (leaf: Type) => boolean): boolean {
  const base = baseType(type);
  return base.kind === 'struct' ? base.members.some((member) => contains(member.type, test)) : test(base);
}

export const holdsSamplers = (type: Type): boolean => contains(type, (leaf) => leaf.kind === 'sampler');

export const isImage = (type: Type | undefined): boolean => type?.kind === 'sampler' && !!type.image;

export const holdsNumbers = (type: Type): boolean => contains(type, (leaf) => leaf.kind === 'numeric');

export function scalarCount(type: Type): number {
  if (type.kind === 'numeric') return type.columns * type.rows;
  if (type.kind === 'array') return type.length * scalarCount(type.element);
  return type.kind === 'struct' ? type.members.reduce((sum, member) => sum + scalarCount(member.type), 0) : 1;
}

/** What indexing gives: an element, a column or a component. */
export function elementOf(type: Type | undefined): { type: Type; count: number } | undefined {
  if (type?.kind === 'array') return { type: type.element, count: type.length };
  if (type?.kind !== 'numeric' || type.rows === 1) return undefined;
  if (type.columns > 1) return { type: numeric(type.scalar, type.rows), count: type.columns };
  return { type: numeric(type.scalar), count: type.rows };
}

export const arrayOf = (element: Type, length: number): ArrayType => ({ kind: 'array', element, length });

export const isMatrix = (type: Type | undefined): boolean => type?.kind === 'numeric' && type.columns > 1;

/** The same shape, of another scalar. */
export const withScalar = ({ rows, columns }: NumericType, scalar: ScalarType): NumericType =>
  numeric(scalar, rows, columns);

/** How many structs lie within each other, this one included. */
export function structDepth(type: Type): number {
  const base = baseType(type);
  return base.kind === 'struct' ? 1 + Math.max(0, ...base.members.map((member) => structDepth(member.type))) : 0;
}

export const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
