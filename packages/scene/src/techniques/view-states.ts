import type { View } from '../render/view.js';

/** What a technique remembers from frame to frame, apart for each renderer, scene, camera and place in the frame. */
export class ViewStates<State> {
  readonly #states = new WeakMap<View, WeakMap<object, WeakMap<object, State[]>>>();

  constructor(private readonly create: () => State) {}

  get(view: View): State {
    let byList = this.#states.get(view);
    if (!byList) this.#states.set(view, (byList = new WeakMap()));
    let byOwner = byList.get(view.list);
    if (!byOwner) byList.set(view.list, (byOwner = new WeakMap()));
    let byPass = byOwner.get(view.owner);
    if (!byPass) byOwner.set(view.owner, (byPass = []));
    return (byPass[view.index] ??= this.create());
  }
}
