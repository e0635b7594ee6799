import { describe, fail } from '@biprism/device/backend';
import { attachExtension, type Extension, type View } from '../extension.js';
import { CardMesh } from './card-mesh.js';
import particles from './generated/particles.js';
import type { ParticleCopy } from './particle-copy.js';
import { Simulation } from './simulation.js';
import { spriteLook, type SpriteOptions } from './sprite-look.js';

const simulating: Extension = { beforeCulling: keepTime, beforeDrawing: simulateSeen };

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
    attachExtension(this, simulating);
  }
}

function keepTime(view: View): void {
  for (const { simulation, material } of view.nodesWith(simulating) as Iterable<Particles>) {
    const ahead = simulation.prepare(view.time);
    if (material.program === particles) material.uniforms.set('ahead', ahead);
  }
}

/** One that is culled costs nothing, and catches up when it is seen again. */
function simulateSeen(view: View): void {
  for (const node of view.nodesWith(simulating) as Iterable<Particles>) {
    const { simulation } = node;
    if (view.isDrawn(node)) (view.gpu.get(simulation.geometry) as ParticleCopy).advance(simulation, view.time);
  }
}
