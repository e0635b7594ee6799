import { dirname, join, relative } from 'node:path';
import type { DialectName, Target } from '@biprism/shader';
import { requireFile, statOf } from '../files.js';

export type Defines = Readonly<Record<string, string | number | boolean>>;

export interface Variant {
  /** Absent where there are no variants. */
  readonly name?: string;
  readonly defines: Defines;
}

export interface ListedProgram {
  readonly name: string;
  readonly files: readonly string[];
  /** With the program's own defines in each. */
  readonly variants: readonly Variant[];
}

/** What the config file says, with paths from the working folder. */
export interface Project {
  readonly files: readonly string[];
  readonly includeDirectories: readonly string[];
  readonly defines: Defines;
  readonly strict: boolean;
  readonly dialect?: DialectName;
  readonly prelude?: string;
  readonly target?: Target;
  readonly variants: readonly Variant[];
  readonly programs: readonly ListedProgram[];
}

export const dialects: readonly DialectName[] = [
  'auto',
  'plain',
  'shadertoy',
  'three',
  'transition',
  'isf',
  'libretro',
];

export const targets: readonly Target[] = ['biprism', 'webgpu', 'webgl2'];

export const configName = 'biprism.config.json';

export const emptyProject: Project = {
  files: [],
  includeDirectories: [],
  defines: {},
  strict: false,
  variants: [{ defines: {} }],
  programs: [],
};

function nearestConfig(folder: string): string | undefined {
  const path = join(folder, configName);
  if (statOf(path)) return relative('.', path);
  return folder === dirname(folder) ? undefined : nearestConfig(dirname(folder));
}

/** @param flag A path from `--config`, or `false` from `--no-config`. */
export async function loadProject(flag: string | false | undefined): Promise<Project> {
  const path = flag ?? nearestConfig(process.cwd());
  if (!path) return emptyProject;
  requireFile(path, 'config file');
  return (await import('./read-config.js')).readConfig(path);
}
