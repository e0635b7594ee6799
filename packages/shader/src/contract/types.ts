// What callers give the compiler and get from it.
import type { CompiledProgram, DialectInfo } from '@biprism/device';
import type { StandaloneProgram } from './standalone-program.js';

export type Stage = 'vertex' | 'fragment' | 'geometry' | 'compute';

/** Whose conventions a file is written to. Under `auto`, one that compiles as `plain` GLSL is that. */
export type DialectName = 'auto' | 'plain' | DialectInfo['name'];

/** What a program is for: Biprism's runtime, or an API by itself. */
export type Target = 'biprism' | StandaloneProgram['target'];

export interface SourceFile {
  readonly path: string;
  /** The file's content; read through the host when absent. Bytes may be UTF-8 or UTF-16. */
  readonly source?: string | Uint8Array;
  /** Overrides the stage that the file's name gives. */
  readonly stage?: Stage;
}

/** Where the compiler finds files. In Node the default is the file system. */
export interface CompilerHost {
  /** The file's content, or `undefined` when there is no such file. */
  readFile(path: string): string | Uint8Array | undefined;
}

export interface CompileOptions {
  readonly defines?: Readonly<Record<string, string | number | boolean>>;
  readonly includeDirectories?: readonly string[];
  /** Refuses what a file's `#version`, with the extensions that it enables, does not allow. */
  readonly strict?: boolean;
  /** Default `auto`. A `#pragma dialect` in a file wins. */
  readonly dialect?: DialectName;
  /** The path of a file to read before each stage's own, which declares what another host would. */
  readonly prelude?: string;
  /** Default `biprism`. With another, `compile` gives `standalone` in place of `program`. */
  readonly target?: Target;
  /** Replaces the compiler's host for this call. */
  readonly host?: CompilerHost;
}

/** A place in the user's own file. Lines and columns count from 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends SourceLocation {
  readonly severity: 'error' | 'warning';
  /** Stable, such as `link/type-mismatch`. */
  readonly code: string;
  readonly message: string;
  /** How many columns to underline. */
  readonly length: number;
  /** The text of `line`, for a code frame. */
  readonly lineText: string;
  /** The `#include` directives that led here, innermost first. */
  readonly includedFrom: readonly SourceLocation[];
  /** The fix, and related places. */
  readonly notes: readonly string[];
}

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  /** Every file that was read, the inputs included. */
  readonly dependencies: readonly string[];
  /** The stages that the files hold, by name or by pragma. */
  readonly stages: readonly Stage[];
}

export interface CompileResult extends CheckResult {
  /** Absent when there is an error. */
  readonly program?: CompiledProgram;
  /** For the target `webgpu` or `webgl2`. Absent when there is an error. */
  readonly standalone?: StandaloneProgram;
  /** The same stages, for tools that read SPIR-V. */
  readonly spirv?: Readonly<Partial<Record<Stage, Uint32Array>>>;
}

/** Faults in the sources come back as diagnostics; neither method throws for them. */
export interface Compiler {
  /** Links files into a program. Without a vertex stage it gets one that covers the target with a triangle. */
  compile(files: readonly (string | SourceFile)[], options?: CompileOptions): CompileResult;
  /** Validates and translates one file alone. A file with several stages is linked too. */
  check(file: string | SourceFile, options?: CompileOptions): CheckResult;
}
