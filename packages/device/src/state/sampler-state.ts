import type { CompareFunction } from './pipeline-state.js';

export type Filter = 'nearest' | 'linear';
export type Wrap = 'repeat' | 'mirror-repeat' | 'clamp-to-edge';

/** Sampler options, checked and with every default filled in. */
export interface SamplerState {
  readonly minFilter: Filter;
  readonly magFilter: Filter;
  readonly mipmapFilter: Filter | 'none';
  readonly wrap: readonly Wrap[];
  readonly compare: CompareFunction | undefined;
  readonly anisotropy: number;
  readonly lodRange: readonly number[];
}
