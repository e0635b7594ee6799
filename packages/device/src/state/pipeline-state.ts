import { checkChoice, checkInteger, checkNumber, checkNumbers, checkOptions } from '../support/checks.js';

export const compareFunctions = [
  'never',
  'less',
  'equal',
  'less-equal',
  'greater',
  'not-equal',
  'greater-equal',
  'always',
] as const;

const stencilOperations = [
  'keep',
  'zero',
  'replace',
  'invert',
  'increment-clamp',
  'decrement-clamp',
  'increment-wrap',
  'decrement-wrap',
] as const;

const blendOperations = ['add', 'subtract', 'reverse-subtract', 'min', 'max'] as const;

const blendFactors = [
  'zero',
  'one',
  'src',
  'one-minus-src',
  'src-alpha',
  'one-minus-src-alpha',
  'dst',
  'one-minus-dst',
  'dst-alpha',
  'one-minus-dst-alpha',
  'src-alpha-saturated',
  'constant',
  'one-minus-constant',
] as const;

export type CompareFunction = (typeof compareFunctions)[number];
export type StencilOperation = (typeof stencilOperations)[number];
export type BlendOperation = (typeof blendOperations)[number];
export type BlendFactor = (typeof blendFactors)[number];

export interface StencilFace {
  /** Default `always`. */
  readonly compare?: CompareFunction;
  /** What happens when the stencil test fails, when the depth test fails, and when both pass. Default `keep`. */
  readonly fail?: StencilOperation;
  readonly depthFail?: StencilOperation;
  readonly pass?: StencilOperation;
}

export interface StencilOptions extends StencilFace {
  readonly reference?: number;
  readonly readMask?: number;
  readonly writeMask?: number;
  /** Where back faces differ from front faces. */
  readonly back?: StencilFace;
}

export interface BlendEquation {
  /** Default `add`. As in OpenGL, `min` and `max` use no factors. */
  readonly operation?: BlendOperation;
  /** Default `one`. */
  readonly src?: BlendFactor;
  /** Default `zero`. */
  readonly dst?: BlendFactor;
}

export interface BlendOptions extends BlendEquation {
  /** Where alpha differs from colour. */
  readonly alpha?: BlendEquation;
  readonly constant?: ArrayLike<number>;
}

/** The fixed-function state of a draw. The defaults are OpenGL's. */
export interface RenderState {
  /** Default `false`: no test. */
  readonly depthTest?: CompareFunction | false;
  /** Default: whether there is a depth test. */
  readonly depthWrite?: boolean;
  /** Near and far, each 0…1, in either order. */
  readonly depthRange?: readonly [number, number];
  /** Clamps depth instead of clipping at the near and far planes. Needs the capability `depth-clamp`. */
  readonly depthClamp?: boolean;
  /** OpenGL's polygon offset. It moves triangles only. */
  readonly depthBias?: { readonly constant?: number; readonly slope?: number };
  readonly stencil?: StencilOptions;
  readonly cull?: 'none' | 'back' | 'front';
  readonly frontFace?: 'ccw' | 'cw';
  /** `alpha` and `premultiplied` put the source over the target; `additive` adds it, weighted by its alpha. */
  readonly blend?: false | 'alpha' | 'premultiplied' | 'additive' | BlendOptions;
  /** Red, green, blue and alpha. */
  readonly colorMask?: readonly [boolean, boolean, boolean, boolean];
}

export const renderStateKeys: readonly (keyof RenderState)[] = [
  'depthTest',
  'depthWrite',
  'depthRange',
  'depthClamp',
  'depthBias',
  'stencil',
  'cull',
  'frontFace',
  'blend',
  'colorMask',
];

export interface StencilState {
  readonly front: Required<StencilFace>;
  readonly back: Required<StencilFace>;
  readonly reference: number;
  readonly readMask: number;
  readonly writeMask: number;
}

export interface BlendState {
  readonly color: Required<BlendEquation>;
  readonly alpha: Required<BlendEquation>;
  readonly constant: readonly number[];
}

/** Render state, checked and with every default filled in. */
export interface PipelineState {
  /** Equal for equal states. */
  readonly key: string;
  /** Absent when depth is neither tested nor written. */
  readonly depthCompare: CompareFunction | undefined;
  readonly depthWrite: boolean;
  readonly depthNear: number;
  readonly depthFar: number;
  /** The range for the API, which forbids near > far and clamps a written depth to it. The shader does the rest. */
  readonly minDepth: number;
  readonly maxDepth: number;
  readonly depthClamp: boolean;
  readonly depthBias: number;
  readonly depthBiasSlope: number;
  readonly stencil: StencilState | undefined;
  readonly cull: 'none' | 'back' | 'front';
  readonly frontFace: 'ccw' | 'cw';
  readonly blend: BlendState | undefined;
  /** A bit for each channel, red lowest. */
  readonly colorMask: number;
}

function stencilFace(subject: string, face: StencilFace): Required<StencilFace> {
  checkOptions(subject, face, ['compare', 'fail', 'depthFail', 'pass']);
  const operation = (name: 'fail' | 'depthFail' | 'pass'): StencilOperation =>
    checkChoice(subject, `stencil.${name}`, face[name] ?? 'keep', stencilOperations);
  const compare = checkChoice(subject, 'stencil.compare', face.compare ?? 'always', compareFunctions);
  return { compare, fail: operation('fail'), depthFail: operation('depthFail'), pass: operation('pass') };
}

function stencilState(subject: string, options: StencilOptions): StencilState {
  const { reference = 0, readMask = 255, writeMask = 255, back, ...front } = options;
  return {
    front: stencilFace(subject, front),
    back: stencilFace(subject, { ...front, ...back }),
    reference: checkInteger(subject, 'stencil.reference', reference, 0, 255),
    readMask: checkInteger(subject, 'stencil.readMask', readMask, 0, 255),
    writeMask: checkInteger(subject, 'stencil.writeMask', writeMask, 0, 255),
  };
}

function blendEquation(subject: string, equation: BlendEquation): Required<BlendEquation> {
  checkOptions(subject, equation, ['operation', 'src', 'dst']);
  const operation = checkChoice(subject, 'blend.operation', equation.operation ?? 'add', blendOperations);
  const src = checkChoice(subject, 'blend.src', equation.src ?? 'one', blendFactors);
  const dst = checkChoice(subject, 'blend.dst', equation.dst ?? 'zero', blendFactors);
  return operation === 'min' || operation === 'max' ? { operation, src: 'one', dst: 'one' } : { operation, src, dst };
}

const blendPresets: Readonly<Record<string, BlendOptions>> = {
  alpha: { src: 'src-alpha', dst: 'one-minus-src-alpha', alpha: { dst: 'one-minus-src-alpha' } },
  premultiplied: { dst: 'one-minus-src-alpha' },
  additive: { src: 'src-alpha', dst: 'one', alpha: { dst: 'one' } },
};

function blendState(subject: string, given: string | BlendOptions): BlendState {
  const options =
    typeof given === 'object' ? given : blendPresets[checkChoice(subject, 'blend', given, Object.keys(blendPresets))];
  const { alpha, constant = [0, 0, 0, 0], ...color } = options;
  checkNumbers(subject, 'blend.constant', constant, 4);
  return {
    color: blendEquation(subject, color),
    alpha: blendEquation(subject, alpha ?? color),
    constant: Array.from(constant, (value) => checkNumber(subject, 'blend.constant', value, 0, 1)),
  };
}

export function pipelineState(subject: string, options: RenderState, writesDepth: boolean): PipelineState {
  const { depthTest, depthWrite = Boolean(depthTest), depthRange = [0, 1], depthBias = {}, stencil, blend } = options;
  const colorMask = Array.from(options.colorMask ?? [1, 1, 1, 1], Number);
  checkNumbers(subject, 'colorMask', colorMask, 4);
  checkNumbers(subject, 'depthRange', depthRange, 2);
  checkOptions(subject, depthBias, ['constant', 'slope']);
  const depthCompare = depthTest || (depthWrite ? 'always' : undefined);
  const state = {
    depthCompare: depthCompare && checkChoice(subject, 'depthTest', depthCompare, compareFunctions),
    depthWrite,
    depthNear: checkNumber(subject, 'depthRange[0]', depthRange[0], 0, 1),
    depthFar: checkNumber(subject, 'depthRange[1]', depthRange[1], 0, 1),
    minDepth: writesDepth ? 0 : Math.min(...depthRange),
    maxDepth: writesDepth ? 1 : Math.max(...depthRange),
    depthClamp: Boolean(options.depthClamp),
    depthBias: checkInteger(subject, 'depthBias.constant', depthBias.constant ?? 0, -0x7fffffff),
    depthBiasSlope: checkNumber(subject, 'depthBias.slope', depthBias.slope ?? 0),
    stencil: stencil && stencilState(subject, stencil),
    cull: checkChoice(subject, 'cull', options.cull ?? 'none', ['none', 'back', 'front']),
    frontFace: checkChoice(subject, 'frontFace', options.frontFace ?? 'ccw', ['ccw', 'cw']),
    blend: blend ? blendState(subject, blend) : undefined,
    colorMask: colorMask.reduce((mask, on, channel) => (on ? mask | (1 << channel) : mask), 0),
  };
  return { key: JSON.stringify(state), ...state };
}
