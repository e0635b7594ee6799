// The built-in functions and what they return. glslang checks their arguments.
import type { ScalarType } from '@biprism/device';
import { numeric, typeName, voidType, type NumericType, type SamplerType, type Type } from './data-types.js';
import type { Expression } from './tree.js';

type Rule = (types: readonly NumericType[]) => Type;

const widest = (types: readonly NumericType[]): number => Math.max(...types.map((type) => type.rows));
const vectorOf =
  (scalar: ScalarType): Rule =>
  (types) =>
    numeric(scalar, widest(types));
const always =
  (scalar: ScalarType, rows = 1): Rule =>
  () =>
    numeric(scalar, rows);

/** The scalar that desktop GLSL converts a mix of scalars to. */
export function commonScalar(types: readonly NumericType[]): ScalarType {
  return (['float', 'uint', 'int'] as const).find((scalar) => types.some((type) => type.scalar === scalar)) ?? 'bool';
}

const groups: readonly (readonly [string, Rule])[] = [
  [
    `radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp log exp2 log2 sqrt inversesqrt
     floor trunc round roundEven ceil fract mod modf step smoothstep cross normalize faceforward reflect refract fma
     dFdx dFdy fwidth dFdxFine dFdyFine fwidthFine dFdxCoarse dFdyCoarse fwidthCoarse intBitsToFloat uintBitsToFloat`,
    vectorOf('float'),
  ],
  ['abs sign', (types) => numeric(types[0].scalar === 'int' ? 'int' : 'float', widest(types))],
  ['min max clamp', (types) => numeric(commonScalar(types), widest(types))],
  ['mix', (types) => numeric(types[2]?.scalar === 'bool' ? commonScalar(types) : 'float', widest(types))],
  ['isnan isinf lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual not', vectorOf('bool')],
  ['floatBitsToInt bitCount findLSB findMSB', vectorOf('int')],
  ['floatBitsToUint uaddCarry usubBorrow', vectorOf('uint')],
  ['frexp ldexp', vectorOf('float')],
  ['bitfieldExtract bitfieldInsert bitfieldReverse', ([value]) => value],
  ['umulExtended imulExtended', () => voidType],
  ['noise1', always('float')],
  ['noise2', always('float', 2)],
  ['noise3', always('float', 3)],
  ['noise4 unpackSnorm4x8 unpackUnorm4x8', always('float', 4)],
  ['length distance dot determinant', always('float')],
  ['any all', always('bool')],
  ['packSnorm2x16 packUnorm2x16 packHalf2x16 packSnorm4x8 packUnorm4x8', always('uint')],
  ['unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16', always('float', 2)],
  ['matrixCompMult inverse', ([matrix]) => matrix],
  ['atomicAdd atomicMin atomicMax atomicAnd atomicOr atomicXor atomicExchange atomicCompSwap', ([target]) => target],
  ['transpose', ([matrix]) => numeric('float', matrix.columns, matrix.rows)],
  ['outerProduct', (types) => numeric('float', types[0].rows, types.at(-1)!.rows)],
];
const rules = new Map(groups.flatMap(([names, rule]) => names.split(/\s+/).map((name) => [name, rule] as const)));

const unsupported =
  /^((un)?packDouble2x32|texture(Query(Lod|Levels)|Samples)|interpolateAt(Centroid|Sample|Offset)|imageAtomic\w+|subpassLoad|EmitStreamVertex|EndStreamPrimitive)$/;

/** A function of some GLSL version that has no translation. */
export const isUnsupportedFunction = (name: string): boolean => unsupported.test(name);

const imageFunctions = ['imageLoad', 'imageStore', 'imageSize'];

export const isImageFunction = (name: string): boolean => imageFunctions.includes(name);

export const builtinFunctionNames = (): string[] => [
  ...rules.keys(),
  ...imageFunctions,
  'texture',
  'textureLod',
  'textureSize',
  'texelFetch',
];

/** The one stage that has this function, for those that have no meaning in another. */
export function homeStageOf(name: string): 'geometry' | 'compute' | undefined {
  if (name === 'EmitVertex' || name === 'EndPrimitive') return 'geometry';
  const barrier = /^(barrier|groupMemoryBarrier|memoryBarrier(Buffer|Shared|Image|AtomicCounter)?)$/.test(name);
  return barrier || (name.startsWith('atomic') && rules.has(name)) ? 'compute' : undefined;
}

export function isBuiltinFunction(name: string): boolean {
  return (
    rules.has(name) ||
    isImageFunction(name) ||
    homeStageOf(name) !== undefined ||
    textureFunction(name) !== undefined ||
    isUnsupportedFunction(name)
  );
}

export const isAtomicFunction = (name: string): boolean => name.startsWith('atomic');

/** The arguments that a built-in function writes to. */
export function outputsOf<T>(name: string, operands: readonly T[]): T[] {
  if (name === 'imageStore' || name === 'textureStore') return operands.slice(0, 1);
  if (isAtomicFunction(name)) return operands.slice(0, name === 'atomicLoad' ? 0 : 1);
  return operands.slice(
    /^(modf|frexp)$/.test(name) ? 1 : /^(uaddCarry|usubBorrow|[ui]mulExtended)$/.test(name) ? 2 : Infinity,
  );
}

/** A texture function's name, taken apart. */
export interface TextureFunction {
  readonly action: 'sample' | 'fetch' | 'size' | 'gather';
  readonly projective: boolean;
  readonly level?: 'Lod' | 'Grad';
  readonly offset: boolean;
  /** The sampler that an old name, such as `texture2D`, insists on. */
  readonly samplerName?: string;
}

export function textureFunction(name: string): TextureFunction | undefined {
  // EXT_gpu_shader4 adds the sampler's shape to these names.
  if (/^textureSize([123]D|2DRect|[12]DArray|Cube)?$/.test(name))
    return { action: 'size', projective: false, offset: false };
  if (/^textureGather(Offsets?)?$/.test(name)) return { action: 'gather', projective: false, offset: false };
  if (/^texelFetch([123]D|2DRect|[12]DArray)?(Offset)?$/.test(name))
    return { action: 'fetch', projective: false, offset: name.endsWith('Offset') };
  const match =
    /^(?:texture|(texture|shadow)([12]DArray|2DRect|[123]D|Cube))(Proj)?(Lod|Grad)?(Offset)?(?:EXT|ARB)?$/.exec(name);
  if (!match) return undefined;
  const samplerName = match[1] && `sampler${match[2]}${match[1] === 'shadow' ? 'Shadow' : ''}`;
  const level = match[4] as TextureFunction['level'];
  return { action: 'sample', projective: !!match[3], level, offset: !!match[5], samplerName };
}

/** How many coordinates pick a place in one layer. */
export function axesOf({ dimension }: SamplerType): number {
  return dimension === 'Cube' ? 3 : Number(dimension[0]);
}

export function builtinReturnType(name: string, types: readonly (Type | undefined)[]): Type | undefined {
  const texture = textureFunction(name);
  const [sampler] = types;
  if (texture && sampler?.kind === 'sampler') {
    if (texture.action === 'size') {
      return numeric('int', sampler.dimension === 'Cube' ? 2 : axesOf(sampler) + Number(sampler.arrayed));
    }
    return sampler.sample === 'shadow'
      ? numeric('float', texture.samplerName || texture.action === 'gather' ? 4 : 1)
      : numeric(sampler.sample, 4);
  }
  if (types.length === 0 && homeStageOf(name)) return voidType;
  return types.length > 0 && types.every((type) => type?.kind === 'numeric') ? rules.get(name)?.(types) : undefined;
}

export function noOverload(name: string, operands: readonly Expression[]): string {
  return `no function '${name}' takes (${operands.map(({ type }) => (type ? typeName(type) : '?')).join(', ')})`;
}
