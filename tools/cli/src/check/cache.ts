import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { CompilerHost } from '@biprism/shader';
import { statOf, writeFiles } from '../files.js';
import { hashOf, type Reads, type Snapshot } from '../shaders/snapshot.js';
import { version } from '../version.js';

interface Entry {
  readonly reads: Reads;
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

/** The compiler's code counts as well as its version: a checkout or a patch changes it under one version. */
function toolFiles(): string[] {
  const code = dirname(createRequire(import.meta.url).resolve('@biprism/shader'));
  const names = readdirSync(code, { recursive: true, encoding: 'utf8' }).filter((name) => /\.(js|wasm)$/.test(name));
  return [...names.sort(), '../package.json'].map((name) => `${code}/${name}`);
}

function stampOf(path: string): string {
  const { size, ctimeMs } = statSync(path);
  return `${size}@${ctimeMs}`;
}

/** Results by the content that they came from. It is only ever a shortcut, so its own failures are silent. */
export class CheckCache {
  #entries = new Map<string, Entry>();
  #store?: { path: string; stamp: string; tool: string };
  #changed = false;

  /** Backs the cache with a file. Runs with other `settings` use other files. */
  open(settings: unknown): void {
    try {
      const name = hashOf(JSON.stringify([process.cwd(), settings])).slice(0, 22);
      const path = join(cacheFolder(), `check-${name}`);
      const [oldStamp, oldTool, seal, body] = statOf(path) ? readFileSync(path, 'utf8').split('\n') : [];
      const files = toolFiles();
      // Reading the whole compiler would take a tenth of a cached run, so it waits until a file has been touched.
      const stamp = hashOf([version(), ...files.map(stampOf)].join());
      this.#changed = stamp !== oldStamp;
      const tool = this.#changed
        ? hashOf([version(), ...files.map((file) => hashOf(readFileSync(file)))].join())
        : oldTool;
      this.#store = { path, stamp, tool };
      // One hash shows that the file is whole and that this tool wrote it.
      if (seal === hashOf(tool + body)) this.#entries = new Map(JSON.parse(body));
    } catch {
      // It starts empty.
    }
  }

  get<Value>(key: string, snapshot: Snapshot): Value | undefined {
    const entry = this.#entries.get(key);
    return entry && snapshot.matches(entry.reads) ? (entry.value as Value) : undefined;
  }

  set(key: string, value: unknown, reads: Reads): void {
    this.#entries.set(key, { reads, value });
    this.#changed = true;
  }

  through<Value>(key: string, snapshot: Snapshot, compute: (host: CompilerHost) => Value): Value {
    const known = this.get<Value>(key, snapshot);
    if (known !== undefined) return known;
    const { host, reads } = snapshot.recording();
    const value = compute(host);
    this.set(key, value, [...reads]);
    return value;
  }

  save(): void {
    if (!this.#store || !this.#changed) return;
    this.#changed = false;
    const live = [...this.#entries].filter(([, { reads }]) => reads.every(([path, hash]) => !hash || statOf(path)));
    const body = JSON.stringify(live);
    const { path, stamp, tool } = this.#store;
    try {
      writeFiles(new Map([[path, [stamp, tool, hashOf(tool + body), body].join('\n')]]));
    } catch {
      // A read-only disk only makes the next run slower.
    }
  }
}
