import { programDeclaration, programModule, type CompileResult } from '@biprism/shader';
import type { CompiledProgram } from '@biprism/device';
import type { EmitKind } from '../option-values.js';

type Output = [suffix: string, content: string | Uint8Array];

const byStage = (code: Readonly<Record<string, string | Uint32Array>>, extension: string): Output[] =>
  Object.entries(code).map(([stage, content]) => [
    `.${stage.slice(0, 4)}.${extension}`,
    typeof content === 'string' ? content : new Uint8Array(content.buffer, content.byteOffset, content.byteLength),
  ]);

/** The files of one program, by what follows its `path`. */
export function programOutputs(
  path: string,
  program: CompiledProgram,
  result: Pick<CompileResult, 'spirv'>,
  { emit = [], minify = false }: { emit?: readonly EmitKind[]; minify?: boolean },
): Output[] {
  const extras: Record<EmitKind, () => Output[]> = {
    wgsl: () => byStage(program.wgsl, 'wgsl'),
    glsl: () => byStage(program.glsl, 'glsl'),
    spirv: () => byStage(result.spirv ?? {}, 'spv'),
    json: () => [['.json', `${JSON.stringify(program, null, 2)}\n`]],
  };
  return [
    ['.js', programModule(program, { minify })],
    ['.d.ts', programDeclaration(program, { path })],
    ...emit.flatMap((kind) => extras[kind]()),
  ];
}
