import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Compiled } from '../compile/judge.js';
import type { Test } from '../piglit/corpus.js';
import { parseShaderTest } from '../piglit/shader-test.js';

/** Writes what the compiler was given and what it made, into a folder named after the test. */
export function dump(root: string, test: Test, { verdict, job }: Compiled): void {
  const files: Record<string, string> = { [basename(test.name)]: test.text };
  if (test.kind === 'shader' && verdict.outcome !== 'inexpressible') {
    for (const { path, source } of parseShaderTest(test.text).files) files[path] = source;
  }
  if (job) {
    const { wgsl, glsl, reflection } = job.program;
    for (const [stage, text] of Object.entries(wgsl)) files[`${stage}.wgsl`] = text;
    for (const [stage, text] of Object.entries(glsl)) files[`${stage}.glsl`] = text;
    files['reflection.json'] = JSON.stringify(reflection, undefined, 2);
  }
  const folder = join(root, test.name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}
