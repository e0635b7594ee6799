import { dirname, relative, resolve } from 'node:path';
import { normalizePath } from '@rollup/pluginutils';
import { stageOfPath } from '@biprism/shader';

export interface ShaderId {
  readonly path: string;
  /** The files of `?with=`, as the importer wrote them. */
  readonly requested: readonly string[];
  /** The same files once resolved. */
  readonly partners: readonly string[];
}

// Vite resolves an id again from its URL, without the importer, so a resolved id needs a key of its own.
const partnerKey = 'stage-file';
const vitesOwn = ['raw', 'url', 'inline', 'no-inline'];

export const isShaderPath = (path: string): boolean => stageOfPath(path) !== undefined || /\.glsl$/i.test(path);

/** Gives nothing for virtual modules, and for imports that Vite answers itself. */
export function splitId(id: string): { path: string; query: URLSearchParams } | undefined {
  const [path, search = ''] = id.split('?');
  // In a file's name a plus is a plus.
  const query = new URLSearchParams(search.replaceAll('+', '%2B'));
  return path.startsWith('\0') || vitesOwn.some((key) => query.has(key)) ? undefined : { path, query };
}

export function parseShaderId(id: string): ShaderId | undefined {
  const { path, query } = splitId(id) ?? {};
  if (!path || !query || !isShaderPath(path)) return undefined;
  return {
    path,
    requested: query.getAll('with').flatMap((list) => list.split(',')),
    partners: query.getAll(partnerKey).map((partner) => resolve(dirname(path), partner)),
  };
}

/** The id of the program made of `path` and `partners`. It is the same from every importer. */
export function programId(path: string, partners: readonly string[]): string {
  const names = partners.map((partner) => encodeURIComponent(normalizePath(relative(dirname(path), partner))));
  return `${path}?${names.map((name) => `${partnerKey}=${name}`).join('&')}`;
}
