// A URL, because Vite would resolve a package name while it loads the config, before any build.
const builtCompiler = new URL('../packages/shader/dist/index.js', import.meta.url).href;
let compiler;

/**
 * Lets a browser test compile GLSL in Node: `commands.compileGlsl({ 'a.vert': text, 'a.frag': text })`.
 * With the option `asModule`, it gives the text of the program's module.
 */
export async function compileGlsl(_context, sources, options) {
  const { createCompiler, formatDiagnostic, programModule } = await import(builtCompiler);
  compiler ??= await createCompiler();
  const files = Object.entries(sources).map(([path, source]) => ({ path, source }));
  const { program, standalone, diagnostics } = compiler.compile(files, options);
  if (!program && !standalone)
    throw new Error(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n'));
  return options?.asModule ? programModule(program ?? standalone) : (program ?? standalone);
}
