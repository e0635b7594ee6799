import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { CompilerHost } from '@biprism/shader';
import { statOf } from '../files.js';

export const hashOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('base64url');

/** The files as one run saw them. Each is read once, so a result and the hash that it is cached under agree. */
export class Snapshot implements CompilerHost {
  readonly #contents = new Map<string, Uint8Array | Error | undefined>();
  readonly #hashes = new Map<string, string>();

  #load(path: string): Uint8Array | Error | undefined {
    if (!this.#contents.has(path)) {
      try {
        this.#contents.set(path, statOf(path)?.isDirectory() === false ? readFileSync(path) : undefined);
      } catch (error) {
        this.#contents.set(path, error as Error);
      }
    }
    return this.#contents.get(path);
  }

  readFile(path: string): Uint8Array | undefined {
    const content = this.#load(path);
    if (content instanceof Error) throw content;
    return content;
  }

  /** Empty for a file that is not there. */
  hash(path: string): string {
    const content = this.#load(path);
    if (!content) return '';
    if (!this.#hashes.has(path)) this.#hashes.set(path, hashOf(content instanceof Error ? content.message : content));
    return this.#hashes.get(path)!;
  }

  isOutdated(): boolean {
    const now = new Snapshot();
    return [...this.#contents.keys()].some((path) => now.hash(path) !== this.hash(path));
  }
}
