// From the files that were given to the tree of each stage.
import type { CompileOptions, SourceFile } from '../contract/types.js';
import { findToken, type Host, type HostFrame } from '../hosts/host.js';
import { hostNamed, recognizeHost, statedDialect } from '../hosts/hosts.js';
import {
  followLinks,
  openInput,
  requireWholeProgram,
  stagesIn,
  startOfPath,
  type StageSource,
} from '../inputs/program-sources.js';
import { fullScreenSource } from '../link/full-screen.js';
import { parse } from '../parse/parse.js';
import { outline, type Outline } from '../preprocess/outline.js';
import { preprocess } from '../preprocess/preprocess.js';
import type { Files } from '../source/files.js';
import { fail, Report } from '../source/report.js';
import { SourceText, startOf } from '../source/source-text.js';
import { allStages, stageOfPath } from '../source/stage-of-path.js';
import { checkStrictly } from '../strict/strict.js';
import { scalarCount } from '../tree/data-types.js';
import type { Shader } from '../tree/tree.js';

/** One way of reading a program's files: as plain GLSL, or with a host and glslify. */
export class Reading {
  readonly report = new Report();
  sources: StageSource[] = [];
  /** The stages that have no error so far. */
  readonly shaders: Shader[] = [];
  /** The fragment stage's. */
  frame: HostFrame | undefined;

  /** @param linking Whether the files are to be a whole program. */
  constructor(
    private readonly files: Files,
    private readonly options: CompileOptions,
    private readonly linking: boolean,
    readonly host?: Host,
    private readonly glslify = false,
  ) {}

  /** Whether it is all that a file can mean: a stage without `main` may be waiting for a host's. */
  get isSettled(): boolean {
    return this.report.errorCount === 0 && this.shaders.every(({ main }) => main.defined);
  }

  read(given: readonly SourceFile[]): this {
    const { report, shaders, linking } = this;
    this.open(given);
    if (linking && report.errorCount === 0) {
      report.attempt(this.sources[0].at, () =>
        requireWholeProgram((this.sources = followLinks(this.sources, this.files))),
      );
    }
    this.sources.sort((a, b) => allStages.indexOf(a.stage) - allStages.indexOf(b.stage));
    for (const stage of allStages) {
      const sources = this.sources.filter((source) => source.stage === stage);
      const shader = sources[0] && report.attempt(sources[0].at, () => this.parseStage(sources));
      if (shader) shaders.push(shader);
    }
    if (linking && report.errorCount === 0 && shaders[0].stage === 'fragment') shaders.unshift(this.coveringStage());
    return this;
  }

  private open(given: readonly SourceFile[]): void {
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
        if (!included) this.sources.push(...stagesIn(file, stage, this.host?.stages));
      });
    }
  }

  private parseStage(sources: readonly StageSource[]): Shader {
    const { host, files, report, options } = this;
    const [{ stage, at }] = sources;
    const prelude = options.prelude === undefined ? [] : [this.openPrelude(options.prelude, sources[0].file)];
    const whole = this.linking || this.sources.length > 1;
    const parseWith = (frames: readonly HostFrame[], into: Report): Shader => {
      const parts = sources.map(({ file }, index) => {
        const { preludes = [], ...frame } = frames[index];
        const all = { ...frame, preludes: [...prelude, ...preludes], glslify: this.glslify };
        return preprocess(file, stage, files, options.defines, into, all);
      });
      const shader = parse(parts, stage, at, into, whole);
      if (!shader.main.defined) refuseHiddenMain(sources);
      if (options.strict) checkStrictly(parts, shader, into);
      return shader;
    };
    let frames = sources.map(({ file }) => host?.frame(file, stage, files, report) ?? {});
    if (frames[0].refine) {
      const draft = parseWith(frames, new Report());
      frames = frames.map((frame) => frame.refine!(draft));
    }
    const shader = parseWith(frames, report);
    for (const { defaults } of frames) if (defaults) setDefaults(shader, defaults, report);
    if (stage === 'fragment') this.frame = frames[0];
    return shader;
  }

  private openPrelude(path: string, { source }: Outline): Outline {
    const at = startOf(source);
    return outline(this.files.open(path, at) ?? fail('file/not-found', `cannot find the prelude '${path}'`, at));
  }

  private coveringStage(): Shader {
    const { code = fullScreenSource(this.shaders[0]), frame } = this.frame?.vertex ?? {};
    const source = new SourceText('<full-screen vertex stage>', code);
    const file = preprocess(outline(source), 'vertex', this.files, {}, this.report, frame);
    return parse([file], 'vertex', startOf(source), this.report);
  }
}

/** A file whose `main` a condition has turned off would otherwise pass with most of it unread. */
function refuseHiddenMain(sources: readonly StageSource[]): void {
  const main = findToken(sources[0].file, /^main$/, '(');
  if (!main || sources[0].file.sections.size > 0) return;
  fail('stage/no-main', `the ${sources[0].stage} stage has no 'void main()', as this one is not compiled`, main, [
    "define the macro that its '#if' asks for, or start each stage with '#pragma stage'",
  ]);
}

function setDefaults({ globals }: Shader, defaults: NonNullable<HostFrame['defaults']>, report: Report): void {
  for (const variable of globals) {
    const { name, type, storage, value, at } = variable;
    const given = defaults.get(name);
    if (!given || value || storage !== 'uniform' || type.kind !== 'numeric') continue;
    const count = scalarCount(type);
    const whole = given.length === 1 && type.columns === 1 ? Array<number>(count).fill(given[0]) : given;
    if (whole.length === count && whole.every(Number.isFinite))
      variable.value = whole.map((one) =>
        type.scalar === 'float' ? one : type.scalar === 'bool' ? +!!one : Math.trunc(one),
      );
    else {
      const place = at.source.includedAt ?? at;
      report.warn(
        'dialect/default',
        `the default of '${name}' is not ${count} number${count > 1 ? 's' : ''}, so it starts as zero`,
        place,
      );
    }
  }
}

/**
 * Reads files in the dialect that they or the caller state. Without one, files that compile as plain GLSL are that,
 * and only others are looked at for the signs of a host, or for glslify's pragmas.
 */
export function readStages(
  given: readonly SourceFile[],
  files: Files,
  options: CompileOptions,
  linking: boolean,
): Reading {
  const read = (host?: Host, glslify?: boolean): Reading =>
    new Reading(files, options, linking, host, glslify).read(given);
  // A reading reports the files that do not open.
  const outlinesWith = (word: string): Outline[] =>
    given.flatMap(({ path }) => {
      const open = (): Outline[] => (files.open(path)?.text.includes(word) ? [openInput(files, path)] : []);
      return new Report().attempt(startOfPath(path), open) ?? [];
    });
  const refusal = new Reading(files, options, linking);
  const dialect = refusal.report.attempt(startOfPath(given[0].path), () =>
    statedDialect(outlinesWith('dialect'), options.dialect),
  );
  if (!dialect) return refusal;
  if (hostNamed(dialect)) return read(hostNamed(dialect), true);

  const plain = read();
  if (plain.isSettled) return plain;
  const host =
    dialect === 'auto' ? recognizeHost([...outlinesWith(''), ...plain.sources.map(({ file }) => file)]) : undefined;
  return host || files.someText(/#\s*pragma\s+glslify/) ? read(host, true) : plain;
}
