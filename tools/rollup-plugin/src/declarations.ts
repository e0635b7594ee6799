import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { CompiledProgram } from '@biprism/device';
import { programDeclaration, type StandaloneProgram } from '@biprism/shader';

/** Writes `lit.frag.d.ts` beside `lit.frag`, only when it changes, so that watchers are not woken for nothing. */
export function writeDeclaration(shaderPath: string, program: CompiledProgram | StandaloneProgram): void {
  if (/[\\/]node_modules[\\/]/.test(shaderPath)) return;
  const path = `${shaderPath}.d.ts`;
  const text = programDeclaration(program, { path });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}
