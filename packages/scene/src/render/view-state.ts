import type { View } from '../graph/extension.js';
import type { PassView } from './view.js';

/**
 * What an extension remembers from frame to frame, apart for each device, scene, camera and place in the frame.
 *
 * @example
 * const counts = new ViewState(() => ({ frames: 0 }));
 * scene.use({ select: (view) => void counts.get(view).frames++ });
 */
export class ViewState<State> {
  readonly #states = new WeakMap<View, WeakMap<object, WeakMap<object, State[]>>>();
  readonly #create: () => State;

  constructor(create: () => State) {
    this.#create = create;
  }

  get(view: View): State {
    const { scene, camera = scene } = view.pass;
    let byScene = this.#states.get(view);
    if (!byScene) this.#states.set(view, (byScene = new WeakMap()));
    let byCamera = byScene.get(scene);
    if (!byCamera) byScene.set(scene, (byCamera = new WeakMap()));
    let byPass = byCamera.get(camera);
    if (!byPass) byCamera.set(camera, (byPass = []));
    return (byPass[(view as PassView).index] ??= this.#create());
  }
}
