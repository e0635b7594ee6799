import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { normalizePath } from '@rollup/pluginutils';
import type { CompilerHost } from '@biprism/shader';

/** The file system, noting what a compilation looked for: a file that appears later changes the result too. */
export class RecordingHost implements CompilerHost {
  readonly found = new Set<string>();
  readonly missing = new Set<string>();

  readFile(path: string): Uint8Array | undefined {
    return this.record(path) ? readFileSync(path) : undefined;
  }

  /** Returns whether the file is there. */
  record(path: string): boolean {
    let isFile = false;
    try {
      isFile = statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
    } catch {
      // A path through a file, or one too long, names nothing.
    }
    (isFile ? this.found : this.missing).add(normalizePath(resolve(path)));
    return isFile;
  }
}
