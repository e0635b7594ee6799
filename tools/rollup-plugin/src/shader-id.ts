import { dirname, relative, resolve } from 'node:path';
import { normalizePath } from '@rollup/pluginutils';
import { stageOfPath } from '@biprism/shader';

export type Defines = Readonly<Record<string, string>>;

export interface ShaderId {
  readonly path: string;
  /** The files of `?with=`, as the importer wrote them. */
  readonly requested: readonly string[];
  /** The same files once resolved. */
  readonly partners: readonly string[];
  readonly defines: Defines;
  /** As the importer wrote it. */
  readonly target?: string;
  /** A `GlslMaterial` takes it. */
  readonly isForThree: boolean;
}

// Vite resolves an id again from its URL, without the importer, so a resolved id needs a key of its own.
const partnerKey = 'stage-file';
// It also decodes that URL in part, so a resolved macro is escaped with tildes.
const macroKey = 'macro';
const threeKey = 'for-three';
const vitesOwn = ['raw', 'url', 'inline', 'no-inline'];

export const isShaderPath = (path: string): boolean => stageOfPath(path) !== undefined || /\.glsl$/i.test(path);

/** Gives nothing for virtual modules, and for imports that Vite answers itself. */
export function splitId(id: string): { path: string; query: URLSearchParams } | undefined {
  const [path, search = ''] = id.split(/\?(.*)/s);
  // In a file's name a plus is a plus.
  const query = new URLSearchParams(search.replaceAll('+', '%2B'));
  return path.startsWith('\0') || vitesOwn.some((key) => query.has(key)) ? undefined : { path, query };
}

/** Splits at the commas that are outside parentheses. */
function splitList(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const character of list) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items.filter((item) => item.trim());
}

function definesIn(query: URLSearchParams): Defines {
  const macros = [
    ...query.getAll('define').flatMap(splitList),
    ...query.getAll(macroKey).map((macro) => decodeURIComponent(macro.replaceAll('~', '%'))),
  ];
  return Object.fromEntries(
    macros.map((macro) => {
      const [name, value = '1'] = macro.split(/=(.*)/s);
      return [name.trim(), value];
    }),
  );
}

export function parseShaderId(id: string): ShaderId | undefined {
  const { path, query } = splitId(id) ?? {};
  if (!path || !query || !isShaderPath(path)) return undefined;
  return {
    path,
    requested: query.getAll('with').flatMap((list) => list.split(',')),
    partners: query.getAll(partnerKey).map((partner) => resolve(dirname(path), partner)),
    defines: definesIn(query),
    target: query.get('target') ?? undefined,
    isForThree: query.has(threeKey),
  };
}

/** Whether the import asks for other macros or another target than the plugin's options give. */
export const overridesOptions = ({ defines, target, isForThree }: ShaderId): boolean =>
  isForThree || target !== undefined || Object.keys(defines).length > 0;

const withQuery = (id: string, parts: readonly string[]): string =>
  parts.length > 0 ? `${id}${id.includes('?') ? '&' : '?'}${parts.join('&')}` : id;

/** The import with these macros too, which win over its own. */
function withDefines(id: string, defines: Defines): string {
  const escape = (text: string): string => encodeURIComponent(text).replaceAll('~', '%7E').replaceAll('%', '~');
  const macros = Object.entries(defines).map(([name, value]) => `${macroKey}=${escape(`${name}=${value}`)}`);
  return withQuery(id, macros.sort());
}

/** What a material imports in place of `id`, or of that and the `partner` that holds its other stage. */
export const materialImport = (id: string, partner: string | undefined, defines: Defines): string =>
  withDefines(withQuery(id, [...(partner ? [`with=${encodeURIComponent(partner)}`] : []), threeKey]), defines);

/** The id of a program. It is the same from every importer. */
export function programId({ path, partners, defines, target, isForThree }: ShaderId): string {
  const names = partners.map((partner) => encodeURIComponent(normalizePath(relative(dirname(path), partner))));
  const parts = [...names.map((name) => `${partnerKey}=${name}`), ...(target ? [`target=${target}`] : [])];
  if (isForThree) parts.push(threeKey);
  return withDefines(withQuery(path, parts), defines);
}
