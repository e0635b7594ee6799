import { exec } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';

export const checkout = resolve(import.meta.dirname, '../../..');

/** Without the checkout's commands, which npm has put on the path, and without the test runner's settings. */
const env = {
  ...process.env,
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
  NODE_ENV: undefined,
  NODE_PATH: undefined,
  NO_COLOR: '1',
};

export type Project = ReturnType<ReturnType<typeof newUser>>;

/** Someone with empty folders outside the checkout, for one test file. Gives a function that opens a folder. */
export function newUser() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'biprism user ')));
  // It stands in for the registry of our scope, and must never be asked.
  const lookUps: string[] = [];
  const registry = createServer((request, response) => {
    lookUps.push(request.url!);
    response.writeHead(404).end();
  });
  beforeAll(() => new Promise<void>((listening) => registry.listen(0, '127.0.0.1', listening)));
  afterAll(() => {
    registry.close();
    rmSync(home, { recursive: true, force: true });
  });

  return (name: string) => {
    const folder = join(home, name);
    mkdirSync(folder, { recursive: true });
    const path = (file: string) => join(folder, file);
    const run = (command: string) =>
      new Promise<string>((done, fail) =>
        exec(command, { cwd: folder, env }, (error, stdout, stderr) =>
          error ? fail(new Error(`${command} failed in ${folder}:\n${stdout}${stderr}`)) : done(stdout + stderr),
        ),
      );
    return {
      folder,
      path,
      run,
      read: (file: string) => readFileSync(path(file), 'utf8'),
      write(file: string, text: string) {
        mkdirSync(dirname(path(file)), { recursive: true });
        writeFileSync(path(file), text);
      },
      /** From this test folder. */
      copy: (source: string, target = '.') =>
        cpSync(join(import.meta.dirname, source), path(target), { recursive: true }),
      /** An `install` or `ci` that must neither warn about an engine nor look our packages up. */
      async npm(command: string) {
        const scope = `--@biprism:registry=http://127.0.0.1:${(registry.address() as AddressInfo).port}/`;
        const output = await run(
          `npm ${command} --prefix . --engine-strict --prefer-offline --no-audit --no-fund ${scope}`,
        );
        expect(output).not.toMatch(/EBADENGINE/);
        expect(lookUps).toEqual([]);
      },
    };
  };
}
