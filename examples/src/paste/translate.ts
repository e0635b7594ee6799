import type { CompiledProgram } from '@biprism/device';
import type { Diagnostic } from '@biprism/shader';
import { ShaderChunk } from 'three/src/renderers/shaders/ShaderChunk.js';
import { compile } from '../gallery/source/compiler.js';

/** Where the compiler looks for three.js's chunks, and as that package writes them. */
const chunks = Object.entries(ShaderChunk).map(
  ([name, text]) => [`node_modules/three/src/renderers/shaders/ShaderChunk/${name}.glsl.js`, `\`${text}\``] as const,
);

export interface Translation {
  readonly program?: CompiledProgram;
  readonly diagnostics: readonly Diagnostic[];
  readonly wgsl?: string;
  /** Why a program that runs here has no WGSL of its own. */
  readonly refusals: readonly Diagnostic[];
}

export async function translate(files: ReadonlyMap<string, string>): Promise<Translation> {
  const texts = new Map([...chunks, ...files]);
  const { program, diagnostics } = await compile([...files.keys()], texts);
  const alone = program && (await compile([...files.keys()], texts, 'webgpu'));
  const wgsl = alone?.standalone?.target === 'webgpu' ? alone.standalone.wgsl : undefined;
  const refusals = alone?.diagnostics.filter(({ severity }) => severity === 'error') ?? [];
  return { program, diagnostics, wgsl, refusals };
}
