// The pipeline: preprocess and parse each stage, link them, then lower and translate each.
import type { CompiledProgram, ShaderStage } from '@biprism/device';
import { fullScreenSource } from './link/full-screen.js';
import { link, type Linked } from './link/link.js';
import { reflect } from './output/reflect.js';
import type { Platform } from './platform/platform.js';
import { outline } from './preprocess/outline.js';
import { preprocess } from './preprocess/preprocess.js';
import { Files } from './source/files.js';
import { baseName } from './source/paths.js';
import {
  followLinks,
  openInput,
  refuseDuplicates,
  stagesIn,
  startOfPath,
  type StageSource,
} from './source/program-sources.js';
import { fail, Report } from './source/report.js';
import { SourceText, startOf } from './source/source-text.js';
import { allStages, stageOfPath } from './source/stage-of-path.js';
import { parse } from './syntax/parse.js';
import type { Shader } from './syntax/tree.js';
import type { Toolchain } from './translate/toolchain.js';
import { translate, type Translated } from './translate/translate.js';
import type { CheckResult, CompileOptions, Compiler, CompileResult, CompilerHost, SourceFile } from './types.js';

const format = 1;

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

interface Built {
  readonly linked: Linked;
  readonly stages: ReadonlyMap<ShaderStage, Translated>;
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
    this.open([input]);
    this.build(this.parseAll());
    return this.result();
  }

  compile(inputs: readonly (string | SourceFile)[]): CompileResult {
    if (inputs.length === 0) throw new TypeError('compile needs at least one file.');
    this.open(inputs);
    if (this.report.errorCount === 0) this.report.attempt(this.sources[0].at, () => this.completeSources());
    const shaders = this.parseAll();
    if (this.report.errorCount === 0 && shaders.length === 1) {
      const source = new SourceText('<full-screen vertex stage>', fullScreenSource(shaders[0]));
      shaders.unshift(this.parseStage({ stage: 'vertex', file: outline(source), at: startOf(source) }, {}));
    }
    const built = this.build(shaders);
    if (!built || this.report.errorCount > 0) return this.result();

    const [vertex, fragment] = [built.stages.get('vertex')!, built.stages.get('fragment')!];
    const glsl = { vertex: vertex.glsl, fragment: fragment.glsl };
    const program: CompiledProgram = {
      format,
      name: [...new Set(this.sources.map(({ file }) => baseName(file.source.path)))].join(' + '),
      wgsl: { vertex: vertex.wgsl, fragment: fragment.wgsl },
      glsl,
      reflection: reflect(built.linked, glsl),
    };
    let spirv: CompileResult['spirv'];
    return {
      ...this.result(),
      program,
      get spirv() {
        return (spirv ??= { vertex: vertex.spirv(), fragment: fragment.spirv() });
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
    refuseDuplicates(this.sources);
    if (this.sources.every(({ stage }) => stage === 'vertex')) {
      fail('stage/no-fragment', 'the program has no fragment stage', this.sources[0].at, [
        `add a fragment file, or name one with '#pragma link "name.frag"'`,
      ]);
    }
  }

  /** The stages that have no error so far. */
  private parseAll(): Shader[] {
    this.sources.sort((a, b) => allStages.indexOf(a.stage) - allStages.indexOf(b.stage));
    return this.sources.flatMap(
      (source) => this.report.attempt(source.at, () => this.parseStage(source, this.options.defines)) ?? [],
    );
  }

  private parseStage({ stage, file, at }: StageSource, defines: CompileOptions['defines']): Shader {
    if (stage !== 'vertex' && stage !== 'fragment') fail('unsupported/stage', `${stage} shaders are not supported`, at);
    return parse(preprocess(file, stage, this.files, defines, this.report), stage, at, this.report);
  }

  private build(shaders: readonly Shader[]): Built | undefined {
    const whole = shaders.length > 1 && this.report.errorCount === 0 ? this.linkAndTranslate(shaders) : undefined;
    if (whole) return whole;
    // Stages that cannot be linked are still checked alone, so that one fault hides no other.
    for (const shader of shaders) this.linkAndTranslate([shader]);
    return undefined;
  }

  private linkAndTranslate(shaders: readonly Shader[]): Built | undefined {
    const linked = this.report.attempt(shaders[0].main.at, () => link(shaders, this.report));
    if (!linked) return undefined;
    const stages = new Map<ShaderStage, Translated>();
    for (const shader of shaders) {
      const translated = this.report.attempt(shader.main.at, () => translate(shader, linked, this.toolchain));
      if (translated) stages.set(shader.stage, translated);
    }
    return { linked, stages };
  }

  private result(): CheckResult {
    const stages = allStages.filter((stage) => this.sources.some((source) => source.stage === stage));
    return { diagnostics: this.report.diagnostics, dependencies: this.files.dependencies, stages };
  }
}
