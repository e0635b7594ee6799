// Encoding takes seconds an image, which a dev server would spend at each start. A cache is only ever a shortcut, so
// its own failures are silent.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

const hashOf = (...parts: (string | Uint8Array)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();

export async function cached<Value>(
  folder: string | undefined,
  key: readonly (string | Uint8Array)[],
  make: () => Promise<Value>,
): Promise<Value> {
  if (!folder) return make();
  const path = join(folder, `texture-${hashOf(...key).toString('hex', 0, 16)}`);
  try {
    const entry = await readFile(path);
    if (hashOf(entry.subarray(32)).equals(entry.subarray(0, 32))) return deserialize(entry.subarray(32)) as Value;
  } catch {
    // It is made again.
  }
  const value = await make();
  const [body, draft] = [serialize(value), `${path}.${randomUUID()}`];
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(draft, [hashOf(body), body]);
    await rename(draft, path);
  } catch {
    await rm(draft, { force: true }).catch(() => undefined);
  }
  return value;
}
