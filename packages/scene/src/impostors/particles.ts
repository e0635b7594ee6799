import { describe, fail } from '@biprism/device/backend';
import type { Scene } from '../graph/scene.js';
import { culledHooks, frameHooks } from '../render/frame-hooks.js';
import type { Painter } from '../render/painter.js';
import type { View } from '../render/view.js';
import { CardMesh } from './card-mesh.js';
import particles from './generated/particles.js';
import type { ParticleCopy } from './particle-copy.js';
import { Simulation } from './simulation.js';
import { spriteLook, type SpriteOptions } from './sprite-look.js';

/** Asking each for its scene costs less than searching a large scene. */
const all = /* @__PURE__ */ new Set<WeakRef<Particles>>();
/** Those in the scene that is being drawn. */
const shown: WeakRef<Particles>[] = [];

/**
 * Draws a simulation's particles as billboards, in one draw, and keeps the simulation in step with the renderer's
 * clock. Several may share one simulation.
 *
 * @example
 * const smoke = new Emitter({ count: 500, life: 4, endSize: 1 });
 * scene.add(new Particles(smoke, { map: puffs, columns: 4, rows: 4, position: [0, 2, 0] }));
 */
export class Particles extends CardMesh {
  readonly simulation: Simulation;

  constructor(simulation: Simulation, options: SpriteOptions = {}) {
    const subject = describe('Particles', options.name);
    if (!(simulation instanceof Simulation)) {
      fail('particles/simulation', subject, 'it needs a simulation, such as new Emitter({ count: 1000 }).');
    }
    super('Particles', simulation.geometry, spriteLook(subject, particles, options), options);
    this.simulation = simulation;
    all.add(new WeakRef(this));
    frameHooks.add(findShown);
    culledHooks.add(simulateSeen);
  }
}

function findShown(scene: Scene, _view: Float64Array, time: number): void {
  shown.length = 0;
  for (const reference of all) {
    const node = reference.deref();
    if (!node) all.delete(reference);
    if (!node?.isShownIn(scene)) continue;
    shown.push(reference);
    const ahead = node.simulation.prepare(time);
    const { uniforms, program } = node.material;
    if (program === particles) uniforms.set('ahead', ahead);
  }
}

/** One that is culled costs nothing, and catches up when it is seen again. */
function simulateSeen(view: View, painter: Painter): void {
  for (const reference of shown) {
    const { id, layers, simulation } = reference.deref()!;
    if (!view.visible[id] || !(layers & view.layers)) continue;
    (painter.geometries.get(simulation.geometry) as ParticleCopy).advance(simulation, view.values.time, painter);
  }
}
