import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 24);
}

/** The built modules beside and below a package's entry, by their path under `prefix`. */
export function readBuild(entry: string, prefix: string): Record<string, string> {
  const folder = dirname(createRequire(import.meta.url).resolve(entry));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.js'));
  return Object.fromEntries(
    names.sort().map((name) => [`${prefix}/${name}`, readFileSync(join(folder, name), 'utf8')]),
  );
}
