import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { CompiledProgram } from '@biprism/device';
import { onTestFinished } from 'vitest';

export const vertex = (uniform: string) => `#version 330
in vec4 position;
uniform float ${uniform};
void main() { gl_Position = position * ${uniform}; }
`;

export const fragment = (color: string, preamble = '') => `#version 330
${preamble}
uniform vec4 tint;
out vec4 color;
void main() { color = ${color}; }
`;

/** The names that the plugin looks for. This material only hands back what it was given. */
export const threePackage = {
  'node_modules/@biprism/three/package.json': '{ "type": "module", "main": "index.js" }',
  'node_modules/@biprism/three/index.js': `
    export const glsl = (text, ...values) => String.raw({ raw: text }, ...values);
    export class GlslMaterial { constructor(parameters) { return parameters; } }`,
};

/** A folder of files that lasts for one test. */
export function project(files: Record<string, string | Uint8Array>): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'biprism-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

export const evaluate = (code: string) => import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`);

export const uniformsOf = (program: CompiledProgram) =>
  program.reflection.blocks[0].members.map(({ name }) => name).sort();
