import type { CompiledProgram, ProgramTypes } from '@biprism/device';
import { Material, type MaterialOptions, type Texture, type UniformValues } from '../index.js';
import type { PostFrame } from './post-frame.js';

/** What an `Effect` takes. */
export interface EffectOptions<Types extends ProgramTypes = ProgramTypes> extends Pick<
  MaterialOptions<Types>,
  'program' | 'name' | 'uniforms' | 'autoUniforms'
> {
  /** Runs it on linear light, before tone mapping. Alpha is then what covers the background, so pass it on. Default `false`. */
  readonly linear?: boolean;
}

/**
 * A fragment shader as a step of a `PostChain`. Its samplers `picture`, `depth` and `previous` get the step before, the
 * scene's depth and its own last result. Without a `picture`, the first other sampler that has no value gets that.
 *
 * @example
 * import program from './vignette.frag';
 * const post = new PostChain(renderer, { effects: [new Effect({ program, uniforms: { darkness: 0.5 } })] });
 */
export class Effect<Types extends ProgramTypes = ProgramTypes> extends Material<Types> {
  /** `false` skips it. */
  enabled = true;
  readonly linear: boolean;

  constructor({ linear = false, ...options }: EffectOptions<Types>) {
    super({ ...options, name: options.name ?? options.program?.name });
    this.linear = linear;
  }

  /** @internal Adds the passes that it needs first, and gives their textures by its samplers' names. */
  addPasses?(frame: PostFrame, picture: Texture): UniformValues;
}

/** The options of a ready effect are its uniforms. */
export function readyOptions(program: CompiledProgram, options: object): EffectOptions {
  const uniforms = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  return { program, uniforms };
}

/** One of its uniforms, as it was set or as the shader starts it, for a pass that it adds. */
export function settingOf({ uniforms, program }: Effect, name: string): readonly number[] {
  return (
    (uniforms.get(name) as number[] | undefined) ??
    program.reflection.blocks[0].members.find((one) => one.name === name)!.initial!
  );
}
