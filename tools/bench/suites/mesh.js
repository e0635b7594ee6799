import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { manyThings } from '../mesh/many-things.js';
import { packing } from '../mesh/packing.js';
import { parsing } from '../mesh/parsing.js';
import { scaling } from '../mesh/scaling.js';

export default async function mesh(context) {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-bench-'));
  try {
    // Scaling runs first, while this process is small: a child's peak memory starts from its parent's.
    const scaled = [...scaling(context, folder), ...manyThings(context, folder)];
    return [...(await parsing(context)), ...scaled, ...(await packing(context, folder))];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
