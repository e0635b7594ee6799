import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { CompilerHost } from '@biprism/shader';
import { statOf } from '../files.js';

export const hashOf = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('base64url');

export type Reads = readonly (readonly [path: string, hash: string])[];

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

  /** A host that notes each file that is looked for. A missing one counts: it could shadow an include. */
  recording(): { host: CompilerHost; reads: Map<string, string> } {
    const reads = new Map<string, string>();
    const readFile: CompilerHost['readFile'] = (path) => {
      reads.set(path, this.hash(path));
      return this.readFile(path);
    };
    return { host: { readFile }, reads };
  }

  matches(reads: Reads): boolean {
    return reads.every(([path, hash]) => this.hash(path) === hash);
  }

  isOutdated(): boolean {
    const now = new Snapshot();
    return [...this.#contents.keys()].some((path) => now.hash(path) !== this.hash(path));
  }
}
