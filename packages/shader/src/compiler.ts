// The pipeline: preprocess and parse each stage, link them, then lower and translate each.
import type { CompiledProgram } from '@biprism/device';
import type { BuildTools, Built } from './build/built.js';
import { buildGraphics } from './build/graphics.js';
import { buildKernel } from './build/kernel.js';
import { readStages, type Reading } from './build/read-stages.js';
import { buildStandalone } from './build/standalone.js';
import type {
  CheckResult,
  CompileOptions,
  Compiler,
  CompileResult,
  CompilerHost,
  SourceFile,
} from './contract/types.js';
import { openText, startOfPath } from './inputs/program-sources.js';
import type { Platform } from './platform/platform.js';
import { Files } from './source/files.js';
import { baseName } from './source/paths.js';
import { Report } from './source/report.js';
import { allStages, isWgslPath } from './source/stage-of-path.js';
import { checkWgsl } from './translate/check-wgsl.js';
import type { Toolchain } from './translate/toolchain.js';

const format = 2;
const targets = ['biprism', 'webgpu', 'webgl2'];
/** These warn of how our runtime runs a kernel on WebGL2 as well. */
const aboutOurKernels = ['compute/webgpu-only', 'compute/image-copy'];

let toolchain: Promise<Toolchain> | undefined;

export async function loadCompiler(platform: Platform, host: CompilerHost = platform.host): Promise<Compiler> {
  const tools = await (toolchain ??= platform.loadToolchain()).catch((error: unknown) => {
    toolchain = undefined;
    throw error;
  });
  const start = (options: CompileOptions): Job =>
    new Job(new Files(options.host ?? host, platform.workingDirectory(), options.includeDirectories), options, tools);
  return {
    compile: (inputs, options = {}) => start(options).compile(inputs),
    check: (input, options = {}) => start(options).check(input),
  };
}

class Job {
  constructor(
    private readonly files: Files,
    private readonly options: CompileOptions,
    private readonly toolchain: Toolchain,
  ) {}

  check(input: string | SourceFile): CheckResult {
    const [given] = this.provide([input]);
    if (isWgslPath(given.path)) {
      const report = new Report();
      const stages = report.attempt(startOfPath(given.path), () =>
        checkWgsl(openText(this.files, given.path), this.toolchain.naga),
      );
      return { diagnostics: report.diagnostics, dependencies: this.files.dependencies, stages: stages ?? [] };
    }
    const reading = readStages([given], this.files, this.options, false);
    this.build(reading);
    return this.result(reading);
  }

  compile(inputs: readonly (string | SourceFile)[]): CompileResult {
    const { target = 'biprism' } = this.options;
    if (inputs.length === 0) throw new TypeError('compile needs at least one file.');
    if (!targets.includes(target)) throw new TypeError(`The target is one of ${targets.join(', ')}, not "${target}".`);
    const given = this.provide(inputs);
    const reading = readStages(given, this.files, this.options, true);
    const built = this.build(reading);
    if (!built || reading.report.errorCount > 0) return this.result(reading);

    const program = this.programOf(reading, built, this.options);
    const tools = { toolchain: this.toolchain, report: reading.report };
    const output =
      target === 'biprism'
        ? { program: this.withVariants(program, given, reading) }
        : { standalone: buildStandalone(program.name, reading.shaders, target, tools) };
    const result = this.result(reading);
    let spirv: CompileResult['spirv'];
    return {
      ...result,
      ...output,
      diagnostics: result.diagnostics.filter(({ code }) => target === 'biprism' || !aboutOurKernels.includes(code)),
      get spirv() {
        return (spirv ??= built.spirv());
      },
    };
  }

  private programOf(reading: Reading, built: Built, { defines = {} }: CompileOptions): CompiledProgram {
    const { wgsl, glsl, reflection, slots } = built;
    const { sources, shaders, host, frame } = reading;
    const name = [...new Set(sources.map(({ file }) => baseName(file.source.path)))].join(' + ');
    const dialect = host && { dialect: { name: host.name, ...frame?.info, ...host.describe?.(shaders, this.files) } };
    const values = Object.entries(defines).map(([macro, value]) => [macro, String(value)]);
    return {
      format,
      name,
      wgsl,
      glsl,
      reflection,
      slots,
      ...dialect,
      ...(values.length > 0 && { defines: Object.fromEntries(values) }),
    };
  }

  /** Adds the program as it is under each set of macros that its host may define while it runs. */
  private withVariants(program: CompiledProgram, given: readonly SourceFile[], { host }: Reading): CompiledProgram {
    const compile = (macros: CompileOptions['defines']): CompiledProgram | undefined => {
      const options = { ...this.options, dialect: host!.name, defines: { ...this.options.defines, ...macros } };
      const reading = readStages(given, this.files, options, true);
      const built = this.build(reading);
      return built && reading.report.errorCount === 0 ? this.programOf(reading, built, options) : undefined;
    };
    return host?.withVariants?.(program, compile) ?? program;
  }

  private provide(inputs: readonly (string | SourceFile)[]): SourceFile[] {
    const given = inputs.map((input): SourceFile => (typeof input === 'string' ? { path: input } : input));
    for (const { path, source } of given) if (source !== undefined) this.files.provide(path, source);
    return given;
  }

  private build({ shaders, report }: Reading): Built | undefined {
    const tools: BuildTools = { toolchain: this.toolchain, report };
    const graphics = shaders.filter(({ stage }) => stage !== 'compute');
    // Stages with a faulty partner are checked alone, so that one fault hides no other.
    const programs = report.errorCount === 0 && graphics.length > 0 ? [graphics] : graphics.map((shader) => [shader]);
    return [
      ...programs.map((stages) => buildGraphics(stages, tools)),
      ...shaders.filter(({ stage }) => stage === 'compute').map((shader) => buildKernel(shader, tools)),
    ][0];
  }

  private result({ sources, report }: Reading): CheckResult {
    const stages = allStages.filter((stage) => sources.some((source) => source.stage === stage));
    return { diagnostics: report.diagnostics, dependencies: this.files.dependencies, stages };
  }
}
