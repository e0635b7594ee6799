import type { Extension, View } from '../extension.js';
import type { ScenePass } from '../index.js';

const callbacks = /* @__PURE__ */ new WeakMap<ScenePass, (view: View) => void>();
const selecting: Extension = { order: 100, select: (view) => callbacks.get(view.pass)?.(view) };

/** Calls back once a pass is culled, to hide meshes in it alone. A pass that is only prepared makes no call. */
export function onSelect(pass: ScenePass, callback: (view: View) => void): ScenePass {
  callbacks.set(pass, callback);
  pass.scene.use(selecting);
  return pass;
}
