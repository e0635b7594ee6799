import { existsSync, readFileSync } from 'node:fs';
import type { CompiledProgram } from '@biprism/device';
import type { CompileOptions, Compiler, Diagnostic } from '@biprism/shader';
import { compileForThree } from './compile-for-three.js';
import type { InlineMaterial } from './find-materials.js';
import { placeInModule } from './places.js';

/** What a `ShaderMaterial` has for a stage that is left out. */
const defaults = {
  vertex: 'void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }',
  fragment: 'void main() { gl_FragColor = vec4(1.0, 0.0, 0.0, 1.0); }',
};

/** Compiles the stages that a module holds. The diagnostics point into that module. */
export function compileMaterial(
  { object, stages, defines: own }: InlineMaterial,
  { path, code }: { readonly path: string; readonly code: string },
  compiler: Compiler,
  settings: CompileOptions,
): { program?: CompiledProgram; diagnostics: Diagnostic[] } {
  const embedded = (['vertex', 'fragment'] as const).map((stage) => {
    const given = stages.find((one) => one.stage === stage && one.text);
    const [start, end] = given ? [given.literal.start! + 1, given.literal.end! - 1] : [object.start!, object.start!];
    // The path lies in the module's folder, where includes and three.js are looked for.
    return {
      stage,
      path: `${path}#${stage}`,
      text: given?.text ?? defaults[stage],
      start,
      raw: code.slice(start, end),
    };
  });
  const files = embedded.map(({ path, stage, text }) => ({ path, stage, source: text }));
  const macros = Object.entries({ ...settings.defines, ...own }).filter(([name]) => own[name] !== false);
  const options = { ...settings, defines: Object.fromEntries(macros) };

  const result = compileForThree(compiler, files, options);
  if (result.diagnostics.length === 0) return { program: result.program, diagnostics: [] };

  // Rollup's TypeScript plugin hands over JavaScript, whose lines are not the file's.
  const saved = existsSync(path) ? readFileSync(path, 'utf8') : code;
  const isMoved = saved !== code && embedded.every(({ raw }) => saved.includes(raw));
  const written = isMoved ? embedded.map((one) => ({ ...one, start: saved.indexOf(one.raw) })) : embedded;
  const module = { path, code: isMoved ? saved : code };
  return { program: result.program, diagnostics: result.diagnostics.map((one) => placeInModule(one, written, module)) };
}
