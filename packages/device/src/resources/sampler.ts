import { type CompareFunction, compareFunctions } from '../state/pipeline-state.js';
import type { Filter, SamplerState, Wrap } from '../state/sampler-state.js';
import { checkChoice, checkInteger, checkNumber, checkNumbers, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import type { Context } from './context.js';

export interface SamplerOptions {
  /** Sets the three filters below. Default `linear`. */
  readonly filter?: Filter;
  readonly minFilter?: Filter;
  readonly magFilter?: Filter;
  /** `none` reads level 0 alone. */
  readonly mipmapFilter?: Filter | 'none';
  /** One for all axes, or one each. Default `repeat`. */
  readonly wrap?: Wrap | readonly [Wrap, Wrap, Wrap?];
  /** Makes it a shadow sampler: the result is 1 where `reference <compare> depth` holds. */
  readonly compare?: CompareFunction;
  /** 1 to 16. Above 1, it needs linear filters and the capability `anisotropy`. */
  readonly anisotropy?: number;
  /** The lowest and highest mip level of detail. */
  readonly lodRange?: readonly [number, number];
}

const filters: readonly Filter[] = ['nearest', 'linear'];
const wraps: readonly Wrap[] = ['repeat', 'mirror-repeat', 'clamp-to-edge'];

function samplerState(context: Context, subject: string, options: SamplerOptions): SamplerState {
  const filterNames = ['filter', 'minFilter', 'magFilter', 'mipmapFilter'] as const;
  checkOptions(subject, options, [...filterNames, 'wrap', 'compare', 'anisotropy', 'lodRange']);
  const { wrap = 'repeat', compare, anisotropy = 1, lodRange = [0, 32] } = options;
  const filter = checkChoice(subject, 'filter', options.filter ?? 'linear', filters);
  const minFilter = checkChoice(subject, 'minFilter', options.minFilter ?? filter, filters);
  const magFilter = checkChoice(subject, 'magFilter', options.magFilter ?? filter, filters);
  const mipmapFilter = checkChoice(subject, 'mipmapFilter', options.mipmapFilter ?? minFilter, [...filters, 'none']);
  checkNumbers(subject, 'lodRange', lodRange, 2);
  checkNumber(subject, 'lodRange[1]', lodRange[1], checkNumber(subject, 'lodRange[0]', lodRange[0], 0, 32), 32);
  if (checkInteger(subject, 'anisotropy', anisotropy, 1, 16) > 1) {
    context.require(subject, 'anisotropy', `anisotropy ${anisotropy}`);
    if ([minFilter, magFilter, mipmapFilter].some((one) => one !== 'linear')) {
      fail('sampler/anisotropy', subject, `anisotropy ${anisotropy} needs all three filters to be "linear".`);
    }
  }
  const axes = typeof wrap === 'string' ? [wrap, wrap, wrap] : [wrap[0], wrap[1], wrap[2] ?? 'repeat'];
  return {
    minFilter,
    magFilter,
    mipmapFilter,
    wrap: axes.map((axis) => checkChoice(subject, 'wrap', axis, wraps)),
    compare: compare && checkChoice(subject, 'compare', compare, compareFunctions),
    anisotropy,
    lodRange: [...lodRange],
  };
}

/**
 * How a texture is filtered and wrapped. Equal samplers are one object, which lives as long as its device.
 *
 * @example
 * uniforms.set('sprite', { texture, sampler: device.createSampler({ filter: 'nearest' }) });
 */
export class Sampler {
  /** @internal */
  readonly context: Context;
  /** @internal */
  readonly handle: object;
  /** @internal */
  readonly compares: boolean;
  /** @internal */
  readonly filters: boolean;
  /** Keeps other objects from passing for a sampler in types. */
  declare private readonly brand: never;

  /** @internal */
  constructor(context: Context, state: SamplerState) {
    this.context = context;
    this.handle = context.backend.createSampler(state);
    this.compares = state.compare !== undefined;
    this.filters = [state.minFilter, state.magFilter, state.mipmapFilter].includes('linear');
  }
}

export function getSampler(context: Context, subject: string, options: SamplerOptions): Sampler {
  context.checkOpen();
  const state = samplerState(context, subject, options);
  const key = JSON.stringify(state);
  const sampler = context.samplers.get(key) ?? new Sampler(context, state);
  context.samplers.set(key, sampler);
  return sampler;
}
