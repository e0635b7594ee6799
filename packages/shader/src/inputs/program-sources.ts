// Which stages the given files hold, and which other files they name as partners.
import type { SourceFile, Stage } from '../contract/types.js';
import { outline, type Outline } from '../preprocess/outline.js';
import type { Files } from '../source/files.js';
import { baseName } from '../source/paths.js';
import { fail } from '../source/report.js';
import { SourceText, startOf, type Span } from '../source/source-text.js';
import { allStages, isWgslPath, rareStageWords, stageExtensions, stageOfPath } from '../source/stage-of-path.js';

/** One stage of one file. */
export interface StageSource {
  readonly stage: Stage;
  readonly file: Outline;
  readonly at: Span;
}

export const startOfPath = (path: string): Span => startOf(new SourceText(path, ''));

export function openText(files: Files, path: string): SourceText {
  return files.open(path) ?? fail('file/not-found', `cannot find '${path}'`, startOfPath(path));
}

export const openInput = (files: Files, path: string): Outline => outline(openText(files, path));

const wordsOf = (path: string): string[] =>
  baseName(path)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .split(/[^a-z]+/);

/** A file such as `vertex_shader.glsl` or `sky-fs.glsl`, if it has a `main`. */
function stageOfWords({ source, shared }: Outline): Stage | undefined {
  if (!shared.some(({ tokens }) => tokens.some(({ text }) => text === 'main'))) return undefined;
  const words = wordsOf(source.path);
  const [usual, rare] = [stageExtensions, rareStageWords].map((table) =>
    allStages.filter((stage) => words.some((word) => word === stage || table[stage].includes(word))),
  );
  const stages = usual.length > 0 ? usual : rare;
  return stages.length === 1 ? stages[0] : undefined;
}

/**
 * A file's sections, or else the stages that the caller, a host or its name gives it.
 *
 * @param hostStages A host's answer, given that of the name.
 */
export function stagesIn(
  file: Outline,
  stated?: SourceFile['stage'],
  hostStages?: (file: Outline, named: Stage | undefined) => Stage[],
): StageSource[] {
  const { misplaced } = file;
  if (misplaced && !hostStages)
    fail('stage/pragma', `'#pragma ${misplaced.text}' cannot stand inside '#if'`, misplaced);
  if (file.sections.size > 0) return [...file.sections].map(([stage, { at }]) => ({ stage, file, at }));
  const { path } = file.source;
  const at = startOf(file.source);
  if (stated) return [{ stage: stated, file, at }];
  if (isWgslPath(path)) {
    fail('stage/unknown', 'a WGSL file can be checked, but is no stage of a program', at, ['write the stage in GLSL']);
  }
  const named = stageOfPath(path) ?? stageOfWords(file);
  const stages = hostStages?.(file, named) ?? (named && [named]);
  if (stages) return stages.map((stage) => ({ stage, file, at }));
  if (wordsOf(path).some((word) => /^(tes[ce]?|tcs|tess\w*|hull|domain)$/.test(word)))
    fail('unsupported/stage', 'neither WebGL2 nor WebGPU has tessellation', at);
  return fail('stage/unknown', 'cannot tell which stage this file is', at, [
    "name it *.vert or *.frag, add '#pragma stage fragment', or give the command '--stage fragment'",
  ]);
}

/** Adds the files that link pragmas name. One is passed over when another file was given for its stage. */
export function followLinks(sources: readonly StageSource[], files: Files): StageSource[] {
  const all = [...sources];
  const seen = new Set(sources.map(({ file }) => files.identify(file.source.path)));
  for (const { file, stage: own } of all) {
    for (const link of file.links) {
      const name = link.text.slice(1, -1);
      if (sources.some(({ stage }) => stage === stageOfPath(name) && stage !== own)) continue;
      const { path, text } = files.resolve(name, link);
      if (seen.has(files.identify(path))) continue;
      seen.add(files.identify(path));
      // A partner with sections of its own lends only those that are missing.
      const offered = stagesIn(outline(new SourceText(path, text)));
      all.push(...offered.filter(({ stage }) => offered.length === 1 || !all.some((source) => source.stage === stage)));
    }
  }
  return all;
}

export function requireWholeProgram(sources: readonly StageSource[]): void {
  const find = (wanted: Stage): StageSource | undefined => sources.find(({ stage }) => stage === wanted);
  const [geometry, compute] = [find('geometry'), find('compute')];
  if (compute && sources.some(({ stage }) => stage !== 'compute')) {
    fail('link/stages', 'a compute stage is a program by itself', compute.at, [
      'compile it apart from the other stages',
    ]);
  }
  if (geometry && !find('vertex')) {
    fail('link/stages', 'a geometry stage needs a vertex stage', geometry.at, [
      `add one, or '#pragma link "name.vert"'`,
    ]);
  }
  if (!compute && !find('fragment')) {
    fail('stage/no-fragment', 'the program has no fragment stage', sources[0].at, [
      `add a fragment file, or name one with '#pragma link "name.frag"'`,
    ]);
  }
}
