export * as box3 from './box3.js';
export * as frustum from './frustum.js';
export * as ray from './ray.js';
export * as sphere3 from './sphere3.js';
export * as spherical from './spherical.js';
export { lookAt, lookRotation } from './look-at.js';
export { MatrixStack } from './matrix-stack.js';
export type * from './types.js';
