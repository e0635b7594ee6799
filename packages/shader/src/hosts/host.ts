// Host dialects: GLSL that leans on what a site, an engine or a player declares around it. Each file here declares
// the same, from that host's documentation.
import type { CompiledProgram, DialectInfo } from '@biprism/device';
import type { Stage } from '../contract/types.js';
import type { Frame } from '../preprocess/frame.js';
import type { Outline } from '../preprocess/outline.js';
import type { Files } from '../source/files.js';
import type { Report } from '../source/report.js';
import { spell, type Chunk, type Token } from '../tokens/lexer.js';
import type { Shader } from '../tree/tree.js';

export interface HostFrame extends Frame {
  /** What uniforms start as, by name. One number stands for all of a vector's. */
  readonly defaults?: ReadonlyMap<string, readonly number[]>;
  /** Another frame, for a host whose declarations follow from how the code uses them. */
  readonly refine?: (draft: Shader) => HostFrame;
  /** What a player must know. */
  readonly info?: Omit<DialectInfo, 'name'>;
  /** The vertex stage of a program that has none. */
  readonly vertex?: { readonly code: string; readonly frame: HostFrame };
}

export interface Host {
  readonly name: DialectInfo['name'];
  /** It is asked only about files that do not compile as plain GLSL. */
  recognizes(file: Outline): boolean;
  /** The stages in a file, given the one that its name suggests. */
  stages(file: Outline, named: Stage | undefined): Stage[];
  frame(file: Outline, stage: Stage, files: Files, report: Report): HostFrame;
  /** What an engine must know of a whole program. */
  describe?(shaders: readonly Shader[], files: Files): Omit<DialectInfo, 'name'>;
  /** Adds the program as it is under the macros that the host may define while it runs. */
  withVariants?(program: CompiledProgram, compile: CompileWith): CompiledProgram;
}

export const chunksOf = ({ shared, sections }: Outline): Chunk[] => [
  ...shared,
  ...[...sections.values()].flatMap(({ chunks }) => chunks),
];

/** Each directive's text, without its `#`. */
export const directivesOf = (file: Outline): string[] =>
  chunksOf(file).flatMap(({ hash, tokens }) => (hash ? spell(tokens) : []));

/** The first token that matches, and is followed by `next` if that is given. Conditions play no part. */
export function findToken(file: Outline, pattern: RegExp, next?: string): Token | undefined {
  for (const { tokens } of chunksOf(file)) {
    const found = tokens.find(({ text }, index) => pattern.test(text) && (!next || tokens[index + 1]?.text === next));
    if (found) return found;
  }
  return undefined;
}

export const uniforms = (type: string, names: string): string =>
  names
    .split(' ')
    .map((name) => `uniform ${type} ${name};\n`)
    .join('');

/** The same source with more macros, or nothing where it then has an error. */
export type CompileWith = (macros: Readonly<Record<string, string>>) => CompiledProgram | undefined;
