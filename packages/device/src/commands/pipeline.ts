import { checkBlockSizes, checkProgram } from '../program/check-program.js';
import type { ProgramTypes } from '../program/program-types.js';
import type { CompiledProgram } from '../program/program.js';
import { type Context, type LinkedProgram, Resource } from '../resources/context.js';
import type { RenderTarget } from '../resources/render-target.js';
import { type PipelineState, type RenderState, pipelineState, renderStateKeys } from '../state/pipeline-state.js';
import { isFloat32, isInteger } from '../state/texture-format.js';
import { checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { Uniforms } from '../uniforms/uniforms.js';

export interface PipelineOptions<Types extends ProgramTypes = ProgramTypes> extends RenderState {
  readonly program: CompiledProgram<Types>;
  readonly label?: string;
}

function link(context: Context, subject: string, program: CompiledProgram): LinkedProgram {
  const { attributes, geometry } = program.reflection;
  checkBlockSizes(subject, program, context.backend.limits);
  return {
    program,
    handle: context.backend.createProgram(program),
    inputKey: JSON.stringify([attributes, !geometry]),
    users: 0,
  };
}

/**
 * A program with its fixed-function state. It draws any primitive, from any vertex array, into any target.
 *
 * @example
 * const pipeline = device.createPipeline({ program, depthTest: 'less', cull: 'back' });
 * pipeline.uniforms.set('color', [1, 0, 0]);
 */
export class Pipeline<Types extends ProgramTypes = ProgramTypes> extends Resource {
  readonly program: CompiledProgram<Types>;
  /** @internal */
  readonly state: PipelineState;
  /** @internal */
  readonly linked: LinkedProgram;
  /** The last that passed `checkTarget`. */
  #fittingTarget: RenderTarget | undefined;
  #uniforms: Uniforms<Types> | undefined;

  /** @internal */
  constructor(context: Context, options: PipelineOptions<Types>) {
    super(context, 'Pipeline', options.label ?? options.program?.name);
    const { program } = options;
    checkProgram(this.subject, program);
    if (program.reflection.kernel)
      fail('program/kind', this.subject, 'it is a compute kernel. Use device.createKernel().');
    checkOptions(this.subject, options, ['program', 'label', ...renderStateKeys]);
    this.program = program;
    this.state = pipelineState(this.subject, options, program.reflection.writesDepth);
    if (this.state.depthClamp) context.require(this.subject, 'depth-clamp', 'depthClamp');
    this.linked = context.programs.get(program) ?? link(context, this.subject, program);
    this.linked.users++;
    context.programs.set(program, this.linked);
    this.register();
  }

  /** The values for draws that bring none of their own. */
  get uniforms(): Uniforms<Types> {
    return (this.#uniforms ??= new Uniforms(this.program, {}, { label: this.subject }));
  }

  /** @internal */
  checkTarget(target: RenderTarget): void {
    if (target === this.#fittingTarget) return;
    const { subject, state } = this;
    if (state.depthCompare && !target.depthFormat) {
      fail('target/no-depth', subject, `it uses depth, but ${target.subject} has none. Add depth: "depth24plus".`);
    }
    if (state.stencil && !target.depthFormat?.stencil) {
      const fix = 'Use depth: "depth24plus-stencil8".';
      fail('target/no-stencil', subject, `it uses stencil, but ${target.subject} has none. ${fix}`);
    }
    for (const { name, location, scalar } of this.program.reflection.outputs) {
      const format = target.colorFormats[location];
      if (!format) continue;
      const wanted = format.kind === 'sint' ? 'int' : format.kind === 'uint' ? 'uint' : 'float';
      if (scalar !== wanted) {
        const problem = `output "${name}" is ${scalar}, but attachment ${location} is ${format.name}`;
        fail('target/output-type', subject, `${problem}, which takes ${wanted}.`);
      }
      if (state.blend && isInteger(format)) fail('target/blend', subject, `${format.name} cannot be blended.`);
      if (state.blend && isFloat32(format))
        this.context.require(subject, 'float32-blending', `blending ${format.name}`);
    }
    this.#fittingTarget = target;
  }

  /** @internal */
  protected release(): void {
    if (--this.linked.users > 0) return;
    this.context.programs.delete(this.program);
    this.context.retire(this.linked.handle);
  }
}
