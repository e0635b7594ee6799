// The built-in functions and what they return. glslang checks their arguments.
import type { ScalarType } from '@biprism/device';
import { numeric, voidType, type NumericType, type SamplerType, type Type } from './data-types.js';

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
  ['abs sign min max clamp', (types) => numeric(commonScalar(types), widest(types))],
  ['mix', (types) => numeric(types[2]?.scalar === 'bool' ? commonScalar(types) : 'float', widest(types))],
  ['isnan isinf lessThan lessThanEqual greaterThan greaterThanEqual equal notEqual not', vectorOf('bool')],
  ['floatBitsToInt', vectorOf('int')],
  ['floatBitsToUint', vectorOf('uint')],
  ['length distance dot determinant', always('float')],
  ['any all', always('bool')],
  ['packSnorm2x16 packUnorm2x16 packHalf2x16', always('uint')],
  ['unpackSnorm2x16 unpackUnorm2x16 unpackHalf2x16', always('float', 2)],
  ['matrixCompMult inverse', ([matrix]) => matrix],
  ['atomicAdd atomicMin atomicMax atomicAnd atomicOr atomicXor atomicExchange atomicCompSwap', ([target]) => target],
  ['transpose', ([matrix]) => numeric('float', matrix.columns, matrix.rows)],
  ['outerProduct', (types) => numeric('float', types[0].rows, types.at(-1)!.rows)],
];
const rules = new Map(groups.flatMap(([names, rule]) => names.split(/\s+/).map((name) => [name, rule] as const)));

const unsupported =
  /^(bitCount|bitfield(Extract|Insert|Reverse)|find[LM]SB|frexp|ldexp|uaddCarry|usubBorrow|[ui]mulExtended|(un)?pack([SU]norm4x8|Double2x32)|texture(Gather(Offsets?)?|Query(Lod|Levels)|Samples)|interpolateAt(Centroid|Sample|Offset)|noise[1-4]|image(Load|Store|Size)|EmitStreamVertex|EndStreamPrimitive)$/;

/** A function of some GLSL version that has no translation. */
export const isUnsupportedFunction = (name: string): boolean => unsupported.test(name);

export const builtinFunctionNames = (): string[] => [
  ...rules.keys(),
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
    homeStageOf(name) !== undefined ||
    textureFunction(name) !== undefined ||
    isUnsupportedFunction(name)
  );
}

/** A texture function's name, taken apart. */
export interface TextureFunction {
  readonly action: 'sample' | 'fetch' | 'size';
  readonly projective: boolean;
  readonly level?: 'Lod' | 'Grad';
  readonly offset: boolean;
  /** The sampler that an old name, such as `texture2D`, insists on. */
  readonly samplerName?: string;
}

export function textureFunction(name: string): TextureFunction | undefined {
  if (name === 'textureSize') return { action: 'size', projective: false, offset: false };
  if (/^texelFetch(Offset)?$/.test(name))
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
    return sampler.sample === 'shadow' ? numeric('float', texture.samplerName ? 4 : 1) : numeric(sampler.sample, 4);
  }
  if (types.length === 0 && homeStageOf(name)) return voidType;
  return types.length > 0 && types.every((type) => type?.kind === 'numeric') ? rules.get(name)?.(types) : undefined;
}
