// The pipeline: preprocess and parse each stage, link them, then lower and translate each.
import type { BuildTools, Built } from './build/built.js';
import { buildGraphics } from './build/graphics.js';
import { buildKernel } from './build/kernel.js';
import type {
  CheckResult,
  CompileOptions,
  Compiler,
  CompileResult,
  CompilerHost,
  SourceFile,
} from './contract/types.js';
import {
  followLinks,
  openInput,
  openText,
  requireWholeProgram,
  stagesIn,
  startOfPath,
  type StageSource,
} from './inputs/program-sources.js';
import { fullScreenSource } from './link/full-screen.js';
import { parse } from './parse/parse.js';
import type { Platform } from './platform/platform.js';
import { outline } from './preprocess/outline.js';
import { preprocess } from './preprocess/preprocess.js';
import { Files } from './source/files.js';
import { baseName } from './source/paths.js';
import { Report } from './source/report.js';
import { SourceText, startOf } from './source/source-text.js';
import { allStages, isWgslPath, stageOfPath } from './source/stage-of-path.js';
import { checkStrictly } from './strict/strict.js';
import { checkWgsl } from './translate/check-wgsl.js';
import type { Toolchain } from './translate/toolchain.js';
import type { Shader } from './tree/tree.js';

const format = 2;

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
  private readonly report = new Report();
  private sources: StageSource[] = [];

  constructor(
    private readonly files: Files,
    private readonly options: CompileOptions,
    private readonly toolchain: Toolchain,
  ) {}

  check(input: string | SourceFile): CheckResult {
    const { path, source } = typeof input === 'string' ? { path: input, source: undefined } : input;
    if (isWgslPath(path)) {
      if (source !== undefined) this.files.provide(path, source);
      const stages = this.report.attempt(startOfPath(path), () =>
        checkWgsl(openText(this.files, path), this.toolchain.naga),
      );
      return { ...this.result(), stages: stages ?? [] };
    }
    this.open([input]);
    this.build(this.parseAll(this.sources.length > 1));
    return this.result();
  }

  compile(inputs: readonly (string | SourceFile)[]): CompileResult {
    if (inputs.length === 0) throw new TypeError('compile needs at least one file.');
    this.open(inputs);
    if (this.report.errorCount === 0) this.report.attempt(this.sources[0].at, () => this.completeSources());
    const shaders = this.parseAll(true);
    if (this.report.errorCount === 0 && shaders[0].stage === 'fragment') {
      shaders.unshift(this.coveringStage(shaders[0]));
    }
    const built = this.build(shaders);
    if (!built || this.report.errorCount > 0) return this.result();

    const { wgsl, glsl, reflection, slots } = built;
    const name = [...new Set(this.sources.map(({ file }) => baseName(file.source.path)))].join(' + ');
    let spirv: CompileResult['spirv'];
    return {
      ...this.result(),
      program: { format, name, wgsl, glsl, reflection, slots },
      get spirv() {
        return (spirv ??= built.spirv());
      },
    };
  }

  private open(inputs: readonly (string | SourceFile)[]): void {
    const given = inputs.map((input): SourceFile => (typeof input === 'string' ? { path: input } : input));
    for (const { path, source } of given) if (source !== undefined) this.files.provide(path, source);
    // A file that is given with no stage may be there only for the others to include or link.
    const hasStage = given.some(({ path, stage }) => stage ?? stageOfPath(path));
    const seen = new Set<string>();
    for (const { path, stage, source } of given) {
      const key = `${stage} ${this.files.identify(path)}`;
      if (seen.has(key)) continue;
      seen.add(key);
      this.report.attempt(startOfPath(path), () => {
        const file = openInput(this.files, path);
        const included = hasStage && source !== undefined && !stage && !stageOfPath(path) && file.sections.size === 0;
        if (!included) this.sources.push(...stagesIn(file, stage));
      });
    }
  }

  private completeSources(): void {
    this.sources = followLinks(this.sources, this.files);
    requireWholeProgram(this.sources);
  }

  /** The stages that have no error so far. */
  private parseAll(whole: boolean): Shader[] {
    this.sources.sort((a, b) => allStages.indexOf(a.stage) - allStages.indexOf(b.stage));
    return allStages.flatMap((stage) => {
      const sources = this.sources.filter((source) => source.stage === stage);
      if (sources.length === 0) return [];
      return this.report.attempt(sources[0].at, () => this.parseStage(sources, this.options, whole)) ?? [];
    });
  }

  private parseStage(sources: readonly StageSource[], { defines, strict }: CompileOptions, whole: boolean): Shader {
    const [{ stage, at }] = sources;
    const files = sources.map(({ file }) => preprocess(file, stage, this.files, defines, this.report));
    const shader = parse(files, stage, at, this.report, whole);
    if (strict) checkStrictly(files, shader, this.report);
    return shader;
  }

  private coveringStage(fragment: Shader): Shader {
    const source = new SourceText('<full-screen vertex stage>', fullScreenSource(fragment));
    return this.parseStage([{ stage: 'vertex', file: outline(source), at: startOf(source) }], {}, true);
  }

  private build(shaders: readonly Shader[]): Built | undefined {
    const { toolchain, report } = this;
    const tools: BuildTools = { toolchain, report };
    const graphics = shaders.filter(({ stage }) => stage !== 'compute');
    // Stages with a faulty partner are checked alone, so that one fault hides no other.
    const programs = report.errorCount === 0 && graphics.length > 0 ? [graphics] : graphics.map((shader) => [shader]);
    return [
      ...programs.map((stages) => buildGraphics(stages, tools)),
      ...shaders.filter(({ stage }) => stage === 'compute').map((shader) => buildKernel(shader, tools)),
    ][0];
  }

  private result(): CheckResult {
    const stages = allStages.filter((stage) => this.sources.some((source) => source.stage === stage));
    return { diagnostics: this.report.diagnostics, dependencies: this.files.dependencies, stages };
  }
}
