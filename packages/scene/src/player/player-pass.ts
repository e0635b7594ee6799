import type { CompiledProgram, DialectPass, SizeFormula } from '@biprism/device';
import { fullScreenPass, Material, type ScenePass, type Texture, type UniformValue } from '../index.js';
import type { FeedbackBuffer } from './feedback-buffer.js';
import { blackTexture, MovingTexture } from './images.js';

const operators: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

/** One run of a program over the whole of a buffer or the canvas. */
export class PlayerPass {
  readonly material: Material;
  /** The names of its uniforms. */
  readonly names: ReadonlySet<string>;
  /** The samplers that read a buffer. */
  readonly reads = new Map<string, FeedbackBuffer>();
  /** What the user has set, which the player then leaves alone; and what of that was set for this pass alone. */
  readonly given = new Set<string>();
  readonly own = new Set<string>();

  constructor(
    readonly program: CompiledProgram,
    readonly output?: FeedbackBuffer,
    private readonly size: Pick<DialectPass, 'width' | 'height'> = {},
    /** ISF's `PASSINDEX`. */
    readonly index = 0,
  ) {
    const { blocks, samplers } = program.reflection;
    const members = blocks.flatMap((block) => block.members.map(({ name }) => name));
    // A host's program means nothing by a name such as `time`.
    const autoUniforms = Object.fromEntries(program.dialect ? members.map((name) => [name, false] as const) : []);
    this.names = new Set([...members, ...samplers.map(({ name }) => name)]);
    this.material = new Material({ program, autoUniforms, name: program.name });
    for (const sampler of samplers) if (sampler.sample === 'float') this.set(sampler.name, blackTexture(sampler));
    if (!this.names.has('iChannelResolution')) return;
    fullScreenPass(this.material).scene.use({
      beforeCulling: ({ gpu }) => {
        const channels = [0, 1, 2, 3].map((index) =>
          gpu.get(this.material.uniforms.get(`iChannel${index}`) as Texture),
        );
        const sizes = channels.flatMap(({ width, height, layers, type }) => [
          width,
          height,
          type === '3d' ? layers : 1,
        ]);
        this.fill({ iChannelResolution: sizes });
      },
    });
  }

  set(name: string, value: UniformValue): void {
    this.material.uniforms.set(name, value);
  }

  /** Sets those of a host's values that the program declares, and that the user has not. */
  fill(values: Readonly<Record<string, UniformValue>>): void {
    for (const name in values) if (this.names.has(name) && !this.given.has(name)) this.set(name, values[name]);
  }

  /** In whole pixels, for a canvas of that size. */
  sizeFor(WIDTH: number, HEIGHT: number): [number, number] {
    const { uniforms, program } = this.material;
    const input = (name: string): number =>
      (uniforms.get(name) as number[] | undefined)?.[0] ??
      program.reflection.blocks[0].members.find((member) => member.name === name)?.initial?.[0] ??
      0;
    function evaluate(formula: SizeFormula): number {
      if (typeof formula === 'number') return formula;
      if (typeof formula === 'string') return { WIDTH, HEIGHT }[formula] ?? input(formula);
      const [name, ...operands] = formula;
      return (operators[name] ?? Math[name as 'max'])(...(operands.map(evaluate) as [number, number]));
    }
    const { width = WIDTH, height = HEIGHT } = this.size;
    return [width, height].map((formula) => Math.max(1, Math.floor(evaluate(formula)) || 1)) as [number, number];
  }

  /** Its pass in this frame. From now on, its buffer stands for what that will draw. */
  next(): ScenePass {
    for (const [name, buffer] of this.reads) this.set(name, buffer.texture);
    for (const { name } of this.program.reflection.samplers) {
      const texture = this.material.uniforms.get(name);
      if (texture instanceof MovingTexture) texture.refresh();
    }
    return fullScreenPass(this.material, { target: this.output?.swap(), name: this.output?.name });
  }
}
