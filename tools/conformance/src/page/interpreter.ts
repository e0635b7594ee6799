import {
  type ClearOptions,
  type CompareFunction,
  type DrawOptions,
  type Pass,
  type Pipeline,
  type Primitive,
  type RenderTarget,
  type Texture,
  type TextureBinding,
  Uniforms,
  type VertexArray,
} from '@biprism/device';
import type { Command, Filters, Job, Probe } from '../script.js';
import type { Verdict } from '../verdict.js';
import { checkProbes } from './probe.js';
import { type Stock, currentValues } from './stock.js';
import { copyDepth, quarterTexture, rampTexture, texelTexture } from './textures.js';

type CommandOf<Kind> = Extract<Command, { kind: Kind }>;

const arrays = { float: Float32Array, int: Int32Array, uint: Uint32Array };

/** Plays one script. Draws gather into a pass until a probe needs them, and probes into a read until a draw follows. */
export class Interpreter {
  readonly #uniforms: Uniforms;
  readonly #window: RenderTarget;
  readonly #owned: { dispose(): void }[] = [];
  readonly #pipelines = new Map<boolean, Pipeline>();
  readonly #units = new Map<number, { texture: Texture; compare?: CompareFunction; filters?: Filters }>();
  readonly #samplerUnits = new Map<string, number>();
  readonly #checks: Promise<Verdict | undefined>[] = [];
  #vertices: VertexArray | undefined;
  #color: readonly number[] = [1, 1, 1, 1];
  #depthTest = false;
  #clear: ClearOptions | undefined;
  #steps: ((pass: Pass) => unknown)[] = [];
  #probes: Probe[] = [];

  constructor(
    private readonly stock: Stock,
    private readonly job: Job,
  ) {
    const { width, height, commands } = job.script;
    const withDepth = commands.some(
      (one) => one.kind === 'depth-test' || (one.kind === 'probe' && one.buffer === 'depth'),
    );
    this.#window = stock.window(width, height, withDepth);
    this.#clear = { color: [0, 0, 0, 0], depth: withDepth ? 1 : undefined };
    this.#uniforms = new Uniforms(job.program);
  }

  /** Submits all its work before it first waits. */
  async run(): Promise<Verdict> {
    this.#resetMatrices();
    for (const command of this.job.script.commands) this.#play(command);
    this.#read();
    this.#submit();
    return (await Promise.all(this.#checks)).find(Boolean) ?? { outcome: 'pass' };
  }

  dispose(): void {
    for (const resource of this.#owned) resource.dispose();
  }

  #play(command: Command): void {
    if (command.kind === 'probe') {
      this.#submit();
      this.#probes.push(command);
    } else if (command.kind === 'clear') {
      this.#read();
      this.#submit();
      this.#clear = { color: command.color, depth: this.#window.depth && command.depth };
    } else if (command.kind === 'uniform') {
      this.#setUniform(command);
    } else if (command.kind === 'state') {
      for (const [name, value] of Object.entries(command.values))
        if (this.#uniforms.has(name)) this.#steps.push(() => this.#uniforms.set(name, value));
    } else if (command.kind === 'color') {
      [this.#color, this.#vertices] = [command.color, undefined];
    } else if (command.kind === 'texels') {
      const texture = texelTexture(this.stock.device, command.size, command.levels);
      this.#units.set(command.unit, { texture: this.#own(texture) });
    } else if (command.kind === 'filter') {
      const unit = this.#units.get(command.unit);
      if (unit) unit.filters = { ...unit.filters, ...command.filters };
    } else if (command.kind === 'depth-test') {
      this.#depthTest = command.enabled;
    } else if (command.kind === 'texture') {
      this.#createTexture(command);
    } else if (command.kind === 'compare') {
      const unit = this.#units.get(command.unit);
      if (unit?.compare) unit.compare = command.compare;
    } else if (command.kind === 'arrays') {
      const { first, count, instances } = command;
      this.#draw({ vertices: this.#vertexData(), primitive: command.primitive as Primitive, first, count, instances });
    } else if (this.job.script.coversWindow) {
      this.#draw({ count: 3, instances: command.instances });
    } else {
      const vertices = this.stock.rectangle(
        command.box,
        command.texCoords,
        this.job.program.reflection.attributes,
        this.#color,
      );
      this.#draw({ vertices, primitive: 'triangle-strip', count: 4, instances: command.instances });
    }
  }

  /** OpenGL's built-in matrices start as the identity. */
  #resetMatrices(): void {
    for (const { name, rows, arrayLength = 1 } of this.job.program.reflection.blocks[0].members) {
      if (!/^gl_\w+Matrix/.test(name)) continue;
      const identity = Array.from({ length: rows * rows }, (_, i) => (i % (rows + 1) === 0 ? 1 : 0));
      this.#uniforms.set(name, Array<number[]>(arrayLength).fill(identity));
    }
  }

  #setUniform({ name, type, bits }: CommandOf<'uniform'>): void {
    const sampler = this.job.program.reflection.samplers.find((one) => one.name === name || one.name === `${name}[0]`);
    if (sampler) this.#samplerUnits.set(sampler.name, bits[0]);
    else this.#steps.push(() => this.#uniforms.set(name, new arrays[type](new Uint32Array(bits).buffer)));
  }

  #createTexture({ unit, width, height, quarters }: CommandOf<'texture'>): void {
    const { device } = this.stock;
    const ramp = this.job.depthPrograms?.ramp;
    if (quarters) this.#units.set(unit, { texture: this.#own(quarterTexture(device, width, height, quarters)) });
    else if (ramp)
      this.#units.set(unit, { texture: this.#own(rampTexture(device, width, height, ramp)), compare: 'greater' });
  }

  #vertexData(): VertexArray {
    const data = this.job.script.vertexData;
    const streams = data ? [{ layout: data.layout, data: new Uint32Array(data.bits) }] : [];
    const constants = currentValues(this.job.program.reflection.attributes, this.#color);
    return (this.#vertices ??= this.#own(this.stock.device.createVertexArray({ streams, constants })));
  }

  #textures(): Record<string, TextureBinding> {
    const bindings: Record<string, TextureBinding> = {};
    for (const info of this.job.program.reflection.samplers) {
      const unit = this.#units.get(this.#samplerUnits.get(info.name) ?? 0);
      if (info.stages.length === 0) continue;
      const options = {
        filter: 'nearest',
        mipmapFilter: 'none',
        wrap: 'clamp-to-edge',
        compare: unit?.compare,
        ...unit?.filters,
      } as const;
      bindings[info.name] =
        unit?.texture.type === info.type
          ? { texture: unit.texture, sampler: this.stock.device.createSampler(options) }
          : { texture: this.stock.blank(info) };
    }
    return bindings;
  }

  #draw(options: Omit<DrawOptions, 'pipeline'>): void {
    this.#read();
    const pipeline =
      this.#pipelines.get(this.#depthTest) ??
      this.#own(this.stock.device.createPipeline({ program: this.job.program, depthTest: this.#depthTest && 'less' }));
    this.#pipelines.set(this.#depthTest, pipeline);
    const textures = this.#textures();
    this.#steps.push((pass) => pass.draw({ ...options, pipeline, uniforms: this.#uniforms.set(textures) }));
  }

  #submit(): void {
    const [steps, clear] = [this.#steps, this.#clear];
    if (steps.length === 0 && !clear) return;
    [this.#steps, this.#clear] = [[], undefined];
    this.stock.device.render({ target: this.#window, clear }, (pass) => steps.forEach((step) => step(pass)));
  }

  #read(): void {
    const probes = this.#probes;
    this.#probes = [];
    const check = (target: RenderTarget, some: Probe[]): unknown => this.#checks.push(checkProbes(target, some));
    const colors = probes.filter(({ buffer }) => buffer === 'color');
    const depths = probes.filter(({ buffer }) => buffer === 'depth');
    if (colors.length > 0) check(this.#window, colors);
    if (depths.length === 0) return;
    const [depth, copy] = [this.#window.depth, this.job.depthPrograms?.copy];
    if (!depth || !copy) throw new Error('The job probes depth, but has no program to read it.');
    check(this.#own(copyDepth(this.stock.device, depth, copy)), depths);
  }

  #own<T extends { dispose(): void }>(resource: T): T {
    this.#owned.push(resource);
    return resource;
  }
}
