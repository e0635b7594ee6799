import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publicPackages } from './packages.js';

function reexport({ name, types }) {
  const hasDefault = /^export (default |\{.*\bdefault\b)/m.test(readFileSync(types, 'utf8'));
  return `export * from '${name}';\n${hasDefault ? `export { default } from '${name}';\n` : ''}`;
}

/** Writes `biprism/x` for every `@biprism/x`, since `exports` cannot point into the bundled node_modules. */
export function writeRootEntries(folder) {
  rmSync(folder, { recursive: true, force: true });
  for (const entry of publicPackages.flatMap(({ entries }) => entries)) {
    const stem = join(folder, entry.name.replace('@biprism/', ''));
    mkdirSync(dirname(stem), { recursive: true });
    writeFileSync(`${stem}.d.ts`, entry.code ? reexport(entry) : `/// <reference types="${entry.name}" />\n`);
    if (entry.code) writeFileSync(`${stem}.js`, reexport(entry));
  }
}
