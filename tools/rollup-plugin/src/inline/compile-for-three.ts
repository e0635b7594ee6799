import type { CompileOptions, Compiler, CompileResult, SourceFile } from '@biprism/shader';

const errorCount = ({ diagnostics }: CompileResult): number =>
  diagnostics.filter(({ severity }) => severity === 'error').length;

/** A RawShaderMaterial's source is plain GLSL. A ShaderMaterial's may show none of the signs of three.js. */
export function compileForThree(
  compiler: Compiler,
  files: readonly (string | SourceFile)[],
  options: CompileOptions,
): CompileResult {
  const result = compiler.compile(files, options);
  if (result.program) return result;
  const asThree = compiler.compile(files, { ...options, dialect: 'three' });
  return errorCount(asThree) < errorCount(result) ? asThree : result;
}
