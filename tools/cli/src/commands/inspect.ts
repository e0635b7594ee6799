import { readFileSync } from 'node:fs';
import { UsageError } from '../errors.js';
import { isMeshName, requireFile, statOf } from '../files.js';
import type { CompilerFlags } from '../shaders/compiler-flags.js';
import { isShaderName, isWgsl } from '../shaders/find-shaders.js';

interface InspectFlags extends CompilerFlags {
  readonly format: 'pretty' | 'json';
}

export default async function inspect(paths: string[], flags: InspectFlags): Promise<number> {
  for (const path of paths) requireFile(path, 'file');
  const json = flags.format === 'json';
  if (flags.stage || paths.every(isShader))
    return (await import('../inspect/shader.js')).inspectShader(paths, flags, json);
  if (paths.length > 1) throw new UsageError('inspect takes one mesh, or the stage files of one program.');
  return (await import('../inspect/mesh.js')).inspectMesh(paths[0], json);
}

function isShader(path: string): boolean {
  if (isShaderName(path) || isWgsl(path)) return true;
  const stats = statOf(path);
  if (isMeshName(path) || !stats?.isFile() || stats.size > 1 << 20) return false;
  return /\bvoid\s+main\s*\(/.test(readFileSync(path, 'latin1').replaceAll('\0', ''));
}
