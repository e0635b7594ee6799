export { AmbientOcclusion, type AmbientOcclusionOptions } from './post/ambient-occlusion.js';
export { Bloom, type BloomOptions } from './post/bloom.js';
export { Effect, type EffectOptions } from './post/effect.js';
export { Fxaa } from './post/fxaa.js';
export { Outline, type OutlineOptions } from './post/outline.js';
export { PostChain, type PostChainOptions, type ToneMapping } from './post/post-chain.js';
