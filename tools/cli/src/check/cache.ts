import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { CompilerHost } from '@biprism/shader';
import { statOf, writeFiles } from '../files.js';
import { hashOf, type Snapshot } from '../shaders/snapshot.js';
import { version } from '../version.js';

interface Entry {
  /** Each file that the compiler looked for, with its hash. A missing one counts: it could shadow an include. */
  readonly reads: readonly (readonly [path: string, hash: string])[];
  readonly value: unknown;
}

function cacheFolder(): string {
  const { BIPRISM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (BIPRISM_CACHE_DIR) return BIPRISM_CACHE_DIR;
  for (let folder = process.cwd(); folder !== dirname(folder); folder = dirname(folder)) {
    if (statOf(join(folder, 'node_modules'))) return join(folder, 'node_modules/.cache/biprism');
  }
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'biprism');
}

/** The versions, and the compiler's code as well: a checkout or a patch changes it under one version. */
function toolFingerprint(): string {
  const code = dirname(createRequire(import.meta.url).resolve('@biprism/shader'));
  const parts = readdirSync(code, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => {
      if (name.endsWith('.js')) return readFileSync(join(code, name), 'latin1');
      return name.endsWith('.wasm') ? statSync(join(code, name)).size : '';
    });
  return hashOf([version(), readFileSync(join(code, '../package.json'), 'utf8'), ...parts].join('\0'));
}

/** Results by the content that they came from. It is only ever a shortcut, so its own failures are silent. */
export class CheckCache {
  #entries = new Map<string, Entry>();
  #store?: { path: string; fingerprint: string };
  #changed = false;

  /** Backs the cache with a file. Runs with other `settings` use other files. */
  open(settings: unknown): void {
    try {
      const name = hashOf(JSON.stringify([process.cwd(), settings])).slice(0, 22);
      this.#store = { path: join(cacheFolder(), `check-${name}`), fingerprint: toolFingerprint() };
      const [seal, body] = readFileSync(this.#store.path, 'utf8').split('\n');
      // One hash shows that the file is whole and that this tool wrote it.
      if (seal === hashOf(this.#store.fingerprint + body)) this.#entries = new Map(JSON.parse(body));
    } catch {
      // There is none yet.
    }
  }

  async through<Value>(
    key: string,
    snapshot: Snapshot,
    compute: (host: CompilerHost) => Value | Promise<Value>,
  ): Promise<Value> {
    const entry = this.#entries.get(key);
    if (entry?.reads.every(([path, hash]) => snapshot.hash(path) === hash)) return entry.value as Value;
    const reads = new Map<string, string>();
    const value = await compute({
      readFile(path) {
        reads.set(path, snapshot.hash(path));
        return snapshot.readFile(path);
      },
    });
    this.#entries.set(key, { reads: [...reads], value });
    this.#changed = true;
    return value;
  }

  save(): void {
    if (!this.#store || !this.#changed) return;
    this.#changed = false;
    const live = [...this.#entries].filter(([, { reads }]) => reads.every(([path, hash]) => !hash || statOf(path)));
    const body = JSON.stringify(live);
    try {
      writeFiles(new Map([[this.#store.path, `${hashOf(this.#store.fingerprint + body)}\n${body}`]]));
    } catch {
      // A read-only disk only makes the next run slower.
    }
  }
}
