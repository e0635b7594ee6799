import { Uniforms, type CompiledProgram, type Device, type Kernel } from '@biprism/device';
import { applyUniforms, type GeometryBounds, type Gpu } from '../extension.js';
import { Geometry } from '../index.js';
import { facingBounds } from './item-bounds.js';
import { describeRecords, RecordCopy } from './record-copy.js';
import { RecordLayout } from './record-layout.js';
import type { Simulation } from './simulation.js';

/** The struct of glsl/particles.glsl. */
export const particleLayout = /* @__PURE__ */ new RecordLayout({
  position: { size: 3 },
  age: {},
  velocity: { size: 3 },
  life: {},
  color: { size: 4 },
  size: { size: 2 },
  rotation: {},
  frame: {},
});

/** Catching up is cut into dispatches of this many steps, as a driver ends one that runs too long. */
const stepsPerDispatch = 64;

/** Simulations with one program share its kernel, which lasts as long as the device. */
const kernels = /* @__PURE__ */ new WeakMap<Device, WeakMap<CompiledProgram, Kernel>>();

function kernelOf(device: Device, program: CompiledProgram): Kernel {
  const known = kernels.get(device) ?? new WeakMap<CompiledProgram, Kernel>();
  if (!known.has(program)) kernels.set(device, known.set(program, device.createKernel({ program })));
  return known.get(program)!;
}

/** Particles that exist on devices alone. */
export class ParticleGeometry extends Geometry {
  /** How far from the node's origin they get. */
  reach = Infinity;
  override readonly ownInstances = true;
  /** The last that each device was given, to read back from. */
  readonly lastCopies = new WeakMap<Device, ParticleCopy>();

  constructor(
    private readonly count: number,
    name: string,
  ) {
    super(describeRecords(particleLayout), { name });
  }

  override get bounds(): GeometryBounds {
    return facingBounds([0, 0, 0], this.reach);
  }

  override upload(gpu: Gpu): ParticleCopy {
    const copy = new ParticleCopy(gpu, this.count, this.name);
    this.lastCopies.set(gpu.device, copy);
    return copy;
  }
}

/** The state of a simulation on one device. */
export class ParticleCopy extends RecordCopy {
  /** How many steps it is past the start, and which of the simulation's runs that is. */
  #steps = 0;
  #run = -1;
  disposed = false;
  /** The kernel's own values, and those with the simulation's over them. */
  #initial: Uniforms | undefined;
  #uniforms!: Uniforms;

  constructor(gpu: Gpu, count: number, label: string) {
    super(gpu, particleLayout, count, label);
    this.count = count;
  }

  refill(): true {
    return true;
  }

  override dispose(): void {
    super.dispose();
    this.disposed = true;
  }

  read(): Promise<ArrayBuffer> {
    return this.buffer.read();
  }

  /** Runs the steps that are due at a time. */
  advance(simulation: Simulation, time: number): void {
    const due = simulation.stepsAt(time);
    let restarted = due < this.#steps || simulation.run !== this.#run;
    if (due === this.#steps && !restarted) return;
    const uniforms = this.#prepare(simulation);
    const kernel = kernelOf(this.gpu.device, simulation.program);
    const groups = Math.ceil(this.count / kernel.workgroupSize[0]);
    let step = Math.max(restarted ? 0 : this.#steps, due - Math.ceil(simulation.catchUp / simulation.step));
    do {
      const count = Math.min(due - step, stepsPerDispatch);
      uniforms
        .set('firstStep', step % 2 ** 32)
        .set('stepCount', count)
        .set('restarted', restarted);
      this.gpu.device.dispatch({ kernel, groups, uniforms });
      restarted = false;
      step += count;
    } while (step < due);
    this.#steps = due;
    this.#run = simulation.run;
  }

  #prepare({ program, uniforms: values, subject, step, seed }: Simulation): Uniforms {
    if (this.#initial?.program !== program) {
      const fixed = { Particles: this.buffer, stepSeconds: step, randomSeed: seed };
      [this.#initial, this.#uniforms] = [0, 1].map(() => new Uniforms(program, fixed, { label: subject }));
    }
    // From the start each time, so that a deleted value's initialiser applies again.
    return applyUniforms(this.#uniforms.copyFrom(this.#initial), values, this.gpu);
  }
}
