import { Uniforms, type CompiledProgram, type ProgramTypes } from '@biprism/device';
import { describe, fail } from '@biprism/device/backend';
import { checkUniform, UniformSet, type StoredValue, type UniformsOf } from '../extension.js';
import type { Renderer } from '../index.js';
import { checkNames, checkNumber } from './checks.js';
import { ParticleGeometry, particleLayout } from './particle-copy.js';

/** What every simulation takes. Times are seconds on the renderer's clock. */
export interface SimulationBaseOptions {
  /** How many particles there are, up to 2,000,000. Each takes 64 bytes. */
  readonly count: number;
  /** For error messages. */
  readonly name?: string;
  /** The time of one step. Default 1/60. */
  readonly step?: number;
  /** When the first step starts. Default 0. Below 0, it is under way in the first frame. */
  readonly start?: number;
  /** Another whole number gives other random numbers. Default 0. */
  readonly seed?: number;
}

/** What a `Simulation` takes. */
export interface SimulationOptions<Types extends ProgramTypes = ProgramTypes> extends SimulationBaseOptions {
  /** A compute shader that includes `@biprism/scene/glsl/particles.glsl`. */
  readonly program: CompiledProgram<Types>;
  readonly uniforms?: NoInfer<Partial<UniformsOf<Types>>>;
  /** How far from their node's origin the particles reach, for culling. Default `Infinity`. */
  readonly reach?: number;
  /** The most time that one frame makes up for. Steps before that are left out. Default 4. */
  readonly catchUp?: number;
}

/** A particle as it was read back. */
export interface ParticleState {
  readonly position: [number, number, number];
  readonly age: number;
  readonly velocity: [number, number, number];
  readonly life: number;
  readonly color: [number, number, number, number];
  readonly size: [number, number];
  readonly rotation: number;
  readonly frame: number;
}

/** @internal */
export const baseOptions = ['count', 'name', 'step', 'start', 'seed'];

/**
 * Particles that a compute shader of yours moves, in fixed steps, on either backend. `Particles` draws them.
 *
 * @example
 * import program from './swarm.comp';
 * const swarm = new Simulation({ program, count: 50_000, uniforms: { pull: 2 } });
 * scene.add(new Particles(swarm, { blend: 'additive' }));
 */
export class Simulation<Types extends ProgramTypes = ProgramTypes> {
  readonly name: string;
  readonly count: number;
  readonly step: number;
  /** The values of the kernel's uniforms, from the next step on. */
  readonly uniforms: UniformSet<Types> = new UniformSet(this);
  /** @internal */
  readonly geometry: ParticleGeometry;
  /** @internal */
  readonly seed: number;
  /** @internal */
  program!: CompiledProgram;
  /** @internal */
  catchUp: number;
  /** @internal Counts the restarts. */
  run = 0;
  /** Absent from a restart until the next frame. */
  #start: number | undefined;
  /** Takes each value first, so that a wrong one fails where it is set. */
  #probe!: Uniforms;

  constructor(options: SimulationOptions<Types>) {
    const { name = '', count, step = 1 / 60, start = 0, seed = 0, reach = Infinity, catchUp = 4 } = options;
    this.name = name;
    const { subject } = this;
    checkNames(subject, 'option', options, [...baseOptions, 'program', 'uniforms', 'reach', 'catchUp']);
    this.count = checkNumber(subject, 'count', count, { min: 1, max: 2_000_000, whole: true });
    this.step = checkNumber(subject, 'step', step, { min: 0.0001 });
    this.seed = checkNumber(subject, 'seed', seed, { min: 0, max: 2 ** 32 - 1, whole: true });
    this.catchUp = checkNumber(subject, 'catchUp', catchUp, { min: 0.0001 });
    this.#start = checkNumber(subject, 'start', start, {});
    this.geometry = new ParticleGeometry(count, name);
    this.geometry.reach = checkNumber(subject, 'reach', reach, { min: 0, max: Infinity });
    this.geometry.gpuOnly = this;
    this.update(options);
    this.uniforms.set(options.uniforms ?? {});
  }

  /** Changes the kernel. The particles and the uniforms' values stay. */
  update({ program }: { readonly program: CompiledProgram }): this {
    const probe = new Uniforms(program, {}, { label: this.subject });
    if (!program.reflection.kernel || !probe.has('Particles') || !probe.has('stepCount')) {
      const fix = 'Write a .comp file that includes "@biprism/scene/glsl/particles.glsl" and defines simulate().';
      fail('program/kind', this.subject, `${program.name} is no particle kernel. ${fix}`);
    }
    this.program = program;
    this.#probe = probe;
    // Under Vite's dev server, a program hands its next version to `update`.
    Reflect.get(program, Symbol.for('biprism.hot'))?.(this);
    return this;
  }

  /** Clears the particles, and takes the time of the next frame as the start. */
  restart(): this {
    this.#start = undefined;
    this.run++;
    return this;
  }

  /** Copies the particles back, as a renderer last drew them. */
  async read({ device }: Renderer): Promise<ParticleState[]> {
    const copy = this.geometry.lastCopies.get(device);
    if (!copy || copy.disposed) {
      fail('particles/not-drawn', this.subject, 'that renderer has not drawn it yet. Render a frame first.');
    }
    const floats = new Float32Array(await copy.read());
    return Array.from({ length: this.count }, (_, index) => particleLayout.read(floats, index) as ParticleState);
  }

  /** @internal */
  get subject(): string {
    return describe('Simulation', this.name);
  }

  /** @internal Called before each pass. Returns the seconds since the last step that is due. */
  prepare(time: number): number {
    this.#start ??= time;
    return Math.max(0, time - this.#start - this.stepsAt(time) * this.step);
  }

  /** @internal How many steps are due. The margin is for a time that is a multiple of the step but for rounding. */
  stepsAt(time: number): number {
    return Math.max(0, Math.floor((time - (this.#start ?? time)) / this.step + 1e-6));
  }

  /** @internal */
  checkUniform(name: string, value: StoredValue): void {
    checkUniform(this.#probe, this.subject, name, value);
  }
}
