import type { CompileOptions, DialectName, Stage, Target } from '@biprism/shader';
import { configName, type Project, type Variant } from '../config/project.js';
import { UsageError } from '../errors.js';
import { requireFile, statOf } from '../files.js';

/** The flags of every command that compiles. */
export interface CompilerFlags {
  readonly include?: readonly string[];
  readonly define?: Readonly<Record<string, string>>;
  readonly stage?: Stage;
  readonly strict?: boolean;
  readonly dialect?: DialectName;
  readonly prelude?: string;
  readonly config?: string | false;
  /** The config file, already read. */
  readonly project: Project;
}

/** Those of `build` and `types`. The other commands are about our own runtime, whatever the config says. */
export interface TargetFlags extends CompilerFlags {
  readonly target?: Target;
}

export const targetOf = ({ target, project }: TargetFlags): Target => target ?? project.target ?? 'biprism';

/** Flags come before the config. */
export function compileOptions(flags: CompilerFlags, variant?: Variant): CompileOptions {
  const {
    include = [],
    define,
    project,
    strict = project.strict,
    dialect = project.dialect,
    prelude = project.prelude,
  } = flags;
  return {
    includeDirectories: [...include, ...project.includeDirectories],
    defines: { ...project.defines, ...variant?.defines, ...define },
    strict,
    dialect,
    prelude,
  };
}

export function checkPaths(flags: CompilerFlags): void {
  const { includeDirectories = [], prelude } = compileOptions(flags);
  if (prelude !== undefined) requireFile(prelude, 'prelude');
  for (const folder of includeDirectories) {
    if (!statOf(folder)?.isDirectory()) console.error(`warning: The include directory ${folder} does not exist.`);
  }
}

/** The arguments, or without any, everything that the config names. */
export function inputsOrConfigured(args: readonly string[], { project }: CompilerFlags): readonly string[] {
  const inputs = args.length > 0 ? args : [...project.files, ...project.programs.flatMap(({ files }) => files)];
  if (inputs.length === 0) throw new UsageError(`Name some files, folders or globs, or list them in ${configName}.`);
  return inputs;
}
