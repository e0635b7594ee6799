import { readFileSync } from 'node:fs';
import { getNodeValue } from 'jsonc-parser';
import { statOf } from '../files.js';
import { readJsonFile } from '../json-file.js';
import { note } from '../terminal.js';

type Table = Record<string, string>;

export interface Manifest {
  name?: string;
  scripts?: Table;
  dependencies?: Table;
  devDependencies?: Table;
}

export const readJson = <Shape>(path: string): Shape | undefined =>
  statOf(path)?.isFile() ? (getNodeValue(readJsonFile(path).root) as Shape) : undefined;

export const dependenciesOf = (manifest: Manifest | undefined): Table => ({
  ...manifest?.devDependencies,
  ...manifest?.dependencies,
});

/** As it is after `npm install` of Biprism in a new folder. */
export const usesBiprism = (path: string): boolean =>
  Object.keys(dependenciesOf(readJson<Manifest>(path))).some((name) => /^(biprism$|@biprism\/)/.test(name));

/** The text of the manifest at `path` with what it lacks of `additions`. Every value that it has stays. */
export function extendManifest(path: string, additions: Manifest): string {
  const manifest = readJson<Manifest>(path)!;
  const installed = dependenciesOf(manifest);
  for (const section of ['scripts', 'dependencies', 'devDependencies'] as const) {
    for (const [name, value] of Object.entries(additions[section] ?? {})) {
      const theirs = section === 'scripts' ? manifest.scripts?.[name] : installed[name];
      if (theirs === undefined) (manifest[section] ??= {})[name] = value;
      else if (section === 'scripts' && theirs !== value) note(`Your "${name}" script stays. The app's is: ${value}`);
    }
  }
  const before = readFileSync(path, 'utf8');
  const text = `${JSON.stringify(manifest, null, /^[ \t]+/m.exec(before)?.[0] ?? 2)}\n`;
  return before.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}
