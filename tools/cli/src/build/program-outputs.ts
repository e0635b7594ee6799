import {
  programDeclaration,
  programModule,
  type CompileResult,
  type StandaloneProgram,
  type Target,
} from '@biprism/shader';
import type { CompiledProgram } from '@biprism/device';
import { UsageError } from '../errors.js';
import type { EmitKind } from '../option-values.js';

type Output = [suffix: string, content: string | Uint8Array];

const byStage = (code: Readonly<Record<string, string | Uint32Array>>, extension: string): Output[] =>
  Object.entries(code).map(([stage, content]) => [
    `.${stage.slice(0, 4)}.${extension}`,
    typeof content === 'string' ? content : new Uint8Array(content.buffer, content.byteOffset, content.byteLength),
  ]);

const asJson = (value: object): Output => ['.json', `${JSON.stringify(value, null, 2)}\n`];

/** An API's own target always writes its language and its reflection, and has nothing else. */
export function checkEmit(emit: readonly EmitKind[], target: Target): void {
  if (target === 'biprism') return;
  const lacking = emit.find((kind) => kind !== 'json' && kind !== (target === 'webgpu' ? 'wgsl' : 'glsl'));
  if (lacking)
    throw new UsageError(`The target ${target} has no ${lacking}. Leave out --emit, or add --target biprism.`);
}

function standaloneOutputs(program: StandaloneProgram): Output[] {
  const code: Output[] =
    program.target === 'webgpu'
      ? [['.wgsl', program.wgsl]]
      : byStage({ vertex: program.vertex, fragment: program.fragment }, 'glsl');
  return [...code, asJson(program.reflection)];
}

function emitted(kind: EmitKind, program: CompiledProgram, result: Pick<CompileResult, 'spirv'>): Output[] {
  if (kind === 'json') return [asJson(program)];
  return kind === 'spirv' ? byStage(result.spirv ?? {}, 'spv') : byStage(program[kind], kind);
}

/** The files of one program, by what follows its `path`. */
export function programOutputs(
  path: string,
  program: CompiledProgram | StandaloneProgram,
  result: Pick<CompileResult, 'spirv'>,
  { emit = [], minify = false }: { emit?: readonly EmitKind[]; minify?: boolean },
): Output[] {
  return [
    ['.js', programModule(program, { minify })],
    ['.d.ts', programDeclaration(program, { path })],
    ...('target' in program ? standaloneOutputs(program) : emit.flatMap((kind) => emitted(kind, program, result))),
  ];
}
