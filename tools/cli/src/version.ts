import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** This package's folder, with a final separator. The build puts every chunk directly in dist/. */
export const packageFolder = (): string => fileURLToPath(new URL('..', import.meta.url));

export function version(): string {
  return (JSON.parse(readFileSync(`${packageFolder()}package.json`, 'utf8')) as { version: string }).version;
}
