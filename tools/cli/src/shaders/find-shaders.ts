import { dirname, isAbsolute, join, normalize, resolve } from 'node:path';
import { stageOfPath, type Stage } from '@biprism/shader';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { statOf, withSlashes } from '../files.js';

export interface ShaderInput {
  /** Relative or absolute, as its argument was. */
  readonly path: string;
  /** From `--stage`, where that differs from what the name gives. */
  readonly stage?: Stage;
  /** The folder that its argument starts from. */
  readonly base: string;
  /** It may be only an include file, which cannot be checked alone. */
  readonly optional: boolean;
}

export const isWgsl = (path: string): boolean => /\.wgsl$/i.test(path);

// Tessellation shaders are found so that they are refused aloud, not passed over.
export const isShaderName = (path: string): boolean =>
  stageOfPath(path) !== undefined || /\.(glsl|tesc|tese|tcs|tes)$/i.test(path);

/** The path without its extensions: what the files of one program share. */
export function stemOf(path: string): string {
  const bare = path.replace(/\.glsl$/i, '');
  return bare === path || stageOfPath(path) ? bare.replace(/(?<=[^\\/])\.[^.\\/]+$/, '') : bare;
}

const search = (pattern: string, cwd: string): string[] =>
  globSync(pattern, {
    cwd,
    expandDirectories: false,
    ignore: pattern.includes('node_modules') ? [] : ['**/node_modules/**'],
  });

function expand(argument: string, flag: Stage | undefined, wgsl: boolean): ShaderInput[] {
  const isWanted = (path: string): boolean => (isWgsl(path) ? wgsl : isShaderName(path));
  const input = (path: string, base: string, stage: Stage | undefined, named = false): ShaderInput => ({
    path: withSlashes(normalize(path)),
    base,
    stage: stage === stageOfPath(path) || isWgsl(path) ? undefined : stage,
    optional: !named && /\.glsl$/i.test(path) && !stageOfPath(path),
  });
  const found = (path: string, base: string): ShaderInput => input(path, base, stageOfPath(path) ?? flag);

  // A name that exists is never a pattern, whatever brackets it holds.
  const stats = statOf(argument);
  if (stats?.isDirectory()) {
    return search('**/*', argument)
      .filter(isWanted)
      .map((path) => found(join(argument, path), argument));
  }
  if (stats) return [input(argument, dirname(argument), flag, true)];

  const parts = withSlashes(argument).split('/');
  if (!isDynamicPattern(parts.join('/'))) return [];
  let fixed = 0;
  const folderOf = (length: number): string => parts.slice(0, length).join('/') || (isAbsolute(argument) ? '/' : '.');
  while (fixed < parts.length - 1 && statOf(folderOf(fixed + 1))?.isDirectory()) fixed++;
  const base = folderOf(fixed);
  return search(parts.slice(fixed).join('/'), base)
    .filter((path) => flag || isWanted(path))
    .map((path) => found(join(base, path), base));
}

/** Expands files, folders and globs into a sorted list without repeats, and names the arguments that gave nothing. */
export function findShaders(
  args: readonly string[],
  stage?: Stage,
  { wgsl = false } = {},
): { inputs: ShaderInput[]; unmatched: string[] } {
  const inputs = new Map<string, ShaderInput>();
  const unmatched: string[] = [];
  for (const argument of args) {
    const matches = expand(argument, stage, wgsl);
    if (matches.length === 0) unmatched.push(argument);
    for (const match of matches) {
      const earlier = inputs.get(resolve(match.path));
      if (!earlier || (earlier.optional && !match.optional)) inputs.set(resolve(match.path), match);
    }
  }
  return { inputs: [...inputs.values()].sort((a, b) => (a.path < b.path ? -1 : 1)), unmatched };
}

export function nothingMatched(argument: string): string {
  if (statOf(argument))
    return `${argument}: no shaders in this folder (.vert, .frag, .geom, .comp, .glsl and the like).`;
  return isDynamicPattern(argument)
    ? `${argument}: no shaders match this glob.`
    : `${argument}: no such file or folder.`;
}
