// An entry of its own, so that a page which animates nothing ships neither the kernel nor the clips' code.
export { createAnimatedModel, loadAnimatedModel } from './animation/load-animated.js';
export { AnimatedNode } from './animation/animated-node.js';
export { readPose } from './animation/read-pose.js';
export { skinningStatistics } from './animation/skinner.js';

export type { AnimatedModel } from './animation/animated-model.js';
export type { AnimatedModelOptions, LoadAnimatedModelOptions } from './animation/load-animated.js';
export type { PlayOptions } from './animation/animated-node.js';
export type { AnimationClip } from './animation/clip.js';
export type { SkinningStatistics } from './animation/skinner.js';
