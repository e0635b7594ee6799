import type { Scene } from '../graph/scene.js';
import type { Painter } from './painter.js';
import type { View } from './view.js';

/** Each is called before a scene is drawn from a view, and before its transforms and uniforms are read. */
export const frameHooks = /* @__PURE__ */ new Set<(scene: Scene, view: Float64Array, time: number) => void>();

/** Each is called once a pass knows what it sees, and before it opens: the place for uploads and kernels. */
export const culledHooks = /* @__PURE__ */ new Set<(view: View, painter: Painter) => void>();
