import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const bin = join(import.meta.dirname, '../bin/biprism.js');

export const vertex = `#version 330
in vec4 position;
out vec3 shade;
void main() { gl_Position = position; shade = position.xyz; }
`;

export const fragment = (color = 'vec4(1.0)', preamble = '') => `#version 330
${preamble}
out vec4 color;
void main() { color = ${color}; }
`;

/** A folder that lasts for one test, in which to run the built command. */
export function workspace(files: Record<string, string | Uint8Array>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'biprism-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const env = { ...process.env, NO_COLOR: '1', GITHUB_WORKSPACE: '', BIPRISM_CACHE_DIR: path('.cache') };

  return {
    path,
    write,
    env: env as NodeJS.ProcessEnv,
    list: (folder: string) =>
      readdirSync(path(folder), { recursive: true, encoding: 'utf8' })
        .filter((name) => statSync(path(join(folder, name))).isFile())
        .map((name) => name.replaceAll('\\', '/'))
        .sort(),
    run: (line: string, ...more: string[]) =>
      spawnSync(process.execPath, [bin, ...line.split(' '), ...more], {
        cwd: root,
        env,
        encoding: 'utf8',
        timeout: 200_000,
      }),
    start(line: string) {
      const child = spawn(process.execPath, [bin, ...line.split(' ')], { cwd: root, env });
      onTestFinished(() => void child.kill());
      return child;
    },
  };
}
