import { describe } from '@biprism/device/backend';
import type { ReadonlyVec3, ReadonlyVec4 } from 'gl-matrix';
import type { StoredValue } from '../extension.js';
import type { UniformValues } from '../index.js';
import { checkNames, checkNumber, type Range } from './checks.js';
import emitter from './generated/emitter.js';
import { baseOptions, Simulation, type SimulationBaseOptions } from './simulation.js';

/** What an `Emitter` takes. Each of its own options is also a uniform. Lengths are in the node's space. */
export interface EmitterOptions extends SimulationBaseOptions {
  /** Particles are born within `radius` (0) of `origin` (0, 0, 0). */
  readonly origin?: ReadonlyVec3;
  readonly radius?: number;
  /** They start with `velocity` (0, 1, 0), plus up to `spread` (0.5) in any direction. */
  readonly velocity?: ReadonlyVec3;
  readonly spread?: number;
  /** An acceleration. Default none. */
  readonly gravity?: ReadonlyVec3;
  /** Speed falls by a factor of e in 1 / `drag` seconds. Default 0. */
  readonly drag?: number;
  /** The longest life in seconds, 2 by default. `count / life` are born each second. */
  readonly life?: number;
  /** The share of `life` that a particle may lack, from 0 (the default) to 1. */
  readonly lifeSpread?: number;
  /** Radians a second, either way, from a random angle. Default 0: all stay upright. */
  readonly spin?: number;
  /** Default 0.1 each. */
  readonly startSize?: number;
  readonly endSize?: number;
  /** Linear red, green and blue, and opacity. Default: white that fades out. */
  readonly startColor?: ReadonlyVec4;
  readonly endColor?: ReadonlyVec4;
  /** `false` lets those alive be the last. Default `true`. */
  readonly emitting?: boolean;
  /** All are born at the start, and again only on `restart`. Default `false`. */
  readonly burst?: boolean;
}

const lengths = ['radius', 'spread', 'drag', 'startSize', 'endSize'];
const others = ['origin', 'velocity', 'gravity', 'life', 'lifeSpread', 'spin', 'startColor', 'endColor'];

/**
 * The ready simulation: a steady stream or a burst, under gravity and drag.
 *
 * @example
 * const fountain = new Emitter({ count: 5000, velocity: [0, 6, 0], spread: 1, gravity: [0, -9.8, 0] });
 * scene.add(new Particles(fountain));
 * fountain.uniforms.set('emitting', false);
 */
export class Emitter extends Simulation {
  constructor({ count, name, step, start, seed, ...values }: EmitterOptions) {
    const known = [...baseOptions, ...lengths, ...others, 'emitting', 'burst'];
    checkNames(describe('Emitter', name), 'option', values, known);
    const uniforms = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
    super({ count, name, step, start, seed, program: emitter, uniforms: uniforms as UniformValues, reach: 0 });
    this.catchUp = 0;
  }

  /** @internal */
  declare measured?: number;

  /** @internal */
  override get subject(): string {
    return describe('Emitter', this.name);
  }

  /** @internal The reach and the time to catch up only grow, as particles from earlier values may still be alive. */
  override prepare(time: number): number {
    if (this.measured !== this.uniforms.version) {
      this.measured = this.uniforms.version;
      const size = (name: string): number => {
        const declared = emitter.reflection.blocks[0].members.find((member) => member.name === name);
        return Math.hypot(...((this.uniforms.get(name) as number[] | undefined) ?? declared?.initial ?? []));
      };
      // Every particle is born again within one life, so nothing earlier shows.
      const life = (this.catchUp = Math.max(this.catchUp, size('life') + 2 * this.step));
      const flight = (size('velocity') + size('spread') + (size('gravity') * life) / 2) * life;
      const reach = size('origin') + size('radius') + flight + Math.max(size('startSize'), size('endSize'));
      if (reach > this.geometry.reach) this.geometry.update().reach = reach;
    }
    return super.prepare(time);
  }

  /** @internal */
  override checkUniform(name: string, value: StoredValue): void {
    super.checkUniform(name, value);
    let range: Range = lengths.includes(name) ? { min: 0 } : {};
    if (name === 'lifeSpread') range = { min: 0, max: 1 };
    // The kernel counts the steps of a life in 16 bits.
    if (name === 'life') range = { min: 0, max: Math.floor(65535 * this.step) };
    const numbers = value as ArrayLike<number>;
    for (let i = 0; i < numbers.length; i++) checkNumber(this.subject, name, numbers[i], range);
  }
}
