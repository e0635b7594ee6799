import type { Scene } from '../graph/scene.js';

/** Each is called before a scene is drawn from a view, and before its uniforms are read. */
export const frameHooks = /* @__PURE__ */ new Set<(scene: Scene, view: Float64Array) => void>();
