import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { messageOf, UsageError } from './errors.js';

export const withSlashes = (path: string): string => path.replaceAll(sep, '/');

export const isMeshName = (path: string): boolean => /\.(obj|ply|stl|gltf|glb|xml)$/i.test(path);

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function requireFile(path: string, role: string): void {
  const stats = statOf(path);
  if (!stats) throw new UsageError(`${path}: no such ${role}.`);
  if (stats.isDirectory()) throw new UsageError(`${path} is a folder, not a ${role}.`);
}

/** Whether `path` is `folder` or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

export function refuseToOverwrite(outputs: Iterable<string>, inputs: Iterable<string>): void {
  const canonical = (path: string): string => (statOf(path) ? realpathSync.native(path) : resolve(path));
  const sources = new Set([...inputs].map(canonical));
  const clash = [...outputs].find((output) => sources.has(canonical(output)));
  if (clash) throw new UsageError(`${clash} is an input, and would be overwritten. Choose another -o.`);
}

/** Another process may have put files there meanwhile. */
function removeIfEmpty(folder: string): void {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  if (entries.every((entry) => entry.isDirectory())) rmSync(folder, { recursive: true });
}

/** Writes every file under another name first, so that a failure leaves the old ones as they were. */
export function writeFiles(files: ReadonlyMap<string, string | Uint8Array>): void {
  const drafts = new Map<string, string>();
  const newFolders: string[] = [];
  let path = '';
  try {
    for (const [target, content] of files) {
      path = target;
      if (statOf(path)?.isFile() === false) throw new Error('it exists, and is not a regular file');
      const created = mkdirSync(dirname(path), { recursive: true });
      if (created) newFolders.push(created);
      const draft = join(dirname(path), `.${randomUUID()}.tmp`);
      drafts.set(path, draft);
      writeFileSync(draft, content);
    }
    for (const [target, draft] of drafts) renameSync(draft, (path = target));
  } catch (cause) {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
    for (const folder of newFolders) removeIfEmpty(folder);
    throw new Error(`Cannot write ${path}: ${messageOf(cause)}.`, { cause });
  }
}
