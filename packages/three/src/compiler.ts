import type { CompiledProgram } from '@biprism/device';
import { sourceCompiler } from './choose-program.js';
import { refuse } from './refuse.js';

/** Those of `ShaderMaterial`, for a stage that is left out. */
const defaults = {
  vertex: 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }',
  fragment: 'void main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0); }',
};

/**
 * Downloads the compiler, which is several megabytes. From then on a `GlslMaterial` takes any `vertexShader`,
 * `fragmentShader` and `defines`, and throws their errors.
 *
 * @param options `chunks` adds to those of three.js, or replaces them.
 * @example
 * await loadCompiler();
 * const material = new GlslMaterial({ vertexShader, fragmentShader: editor.value, uniforms });
 */
export async function loadCompiler(
  options: { readonly chunks?: Readonly<Record<string, string>> } = {},
): Promise<void> {
  const [{ createCompiler, formatDiagnostic }, { ShaderChunk }] = await Promise.all([
    import('@biprism/shader'),
    import('three/src/renderers/shaders/ShaderChunk.js'),
  ]);
  const chunks = new Map(Object.entries({ ...ShaderChunk, ...options.chunks }));
  const readFile = (path: string): string | undefined => {
    const chunk = chunks.get(/ShaderChunk\/(\w+)\.glsl\.js$/.exec(path)?.[1] ?? '');
    return chunk === undefined ? undefined : `\`${chunk}\``;
  };
  const compiler = await createCompiler({ host: { readFile } });
  const programs = new Map<string, WeakRef<CompiledProgram>>();

  sourceCompiler.compile = (material, defines) => {
    const files = [
      { path: 'vertexShader', stage: 'vertex', source: material.vertexShader || defaults.vertex },
      { path: 'fragmentShader', stage: 'fragment', source: material.fragmentShader || defaults.fragment },
    ] as const;
    const key = JSON.stringify([files, defines]);
    const known = programs.get(key)?.deref();
    if (known) return known;
    // A RawShaderMaterial's source is plain GLSL. A ShaderMaterial's may show none of the signs of three.js.
    const first = compiler.compile(files, { defines });
    const { program, diagnostics } = first.program ? first : compiler.compile(files, { defines, dialect: 'three' });
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (!program)
      refuse(material, `its source has errors.\n\n${errors.map((one) => formatDiagnostic(one)).join('\n')}`);
    for (const [old, reference] of programs) if (!reference.deref()) programs.delete(old);
    programs.set(key, new WeakRef(program));
    return program;
  };
}
