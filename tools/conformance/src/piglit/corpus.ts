import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseCompileTest } from './compile-test.js';

export const versions = ['1.10', '1.20', '1.30', '1.40', '1.50', '3.30', 'es-1.00', 'es-3.00'];

const fixedFunction = /gl_ModelView|ftransform|gl_Color|gl_FrontColor|gl_TexCoord|gl_MultiTex/;

export interface Test {
  /** Its path in piglit's folder. */
  readonly name: string;
  readonly version: string;
  /** A .shader_test file, or a compile test by what it expects. */
  readonly kind: 'shader' | 'valid' | 'invalid';
  /** A shader test that mentions the common fixed-function built-ins. The summary gives these a row of their own. */
  readonly fixedFunction?: boolean;
  readonly text: string;
}

/** Unpacks the tests of Debian's package into the cache, unless they are there. Returns their folder. */
export function fetchPiglit(cache: string): string {
  const folder = join(cache, 'piglit');
  if (existsSync(folder)) return folder;
  const cwd = mkdtempSync(join(cache, 'download-'));
  try {
    execFileSync('apt-get', ['download', 'piglit'], { cwd, stdio: ['ignore', 2, 2] });
    mkdirSync(join(cwd, 'piglit'));
    const unpack = 'dpkg-deb --fsys-tarfile piglit_*.deb | tar -x -C piglit --strip-components=5 --wildcards "$@"';
    execFileSync('sh', ['-c', unpack, 'sh', ...versions.map((version) => `*/spec/glsl-${version}/*`)], { cwd });
    renameSync(join(cwd, 'piglit'), folder);
    return folder;
  } catch (cause) {
    const fix = 'Run apt-get update, or give --piglit a folder that holds its tests/ and generated_tests/.';
    throw new Error(`Could not get Debian's piglit package. ${fix}\n${(cause as Error).message}`, { cause });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function filesUnder(root: string, folder: string): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(root, `${folder}/${entry.name}`) : [`${folder}/${entry.name}`],
  );
}

function readTest(root: string, name: string, version: string): Test[] {
  const text = readFileSync(join(root, name), 'utf8');
  if (name.endsWith('.shader_test'))
    return [{ name, version, kind: 'shader', fixedFunction: fixedFunction.test(text), text }];
  const config = parseCompileTest(text);
  return config ? [{ name, version, kind: config.valid ? 'valid' : 'invalid', text }] : [];
}

/** Every test whose name is wanted, in a fixed order. */
export function findTests(root: string, wanted: (name: string) => boolean): Test[] {
  return versions.flatMap((version) =>
    ['tests', 'generated_tests']
      .flatMap((tree) => filesUnder(root, `${tree}/spec/glsl-${version}`).sort())
      .filter((name) => /\.(shader_test|vert|frag|geom)$/.test(name) && wanted(name))
      .flatMap((name) => readTest(root, name, version)),
  );
}
