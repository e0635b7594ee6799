import { createCompiler, formatDiagnostic } from '@biprism/shader';

export const compiler = await createCompiler();

/** A host that holds just these files. */
export const hostOf = (files) => ({ readFile: (path) => (Object.hasOwn(files, path) ? files[path] : undefined) });

/** Compiles those of the files that are named like a stage, or else the first. */
export function compile(files, options = {}) {
  const stages = Object.keys(files).filter((path) => /^\w+\.(vert|frag|geom)$/.test(path));
  return compiler.compile(stages.length > 0 ? stages : [Object.keys(files)[0]], { host: hostOf(files), ...options });
}

export function programOf(files, options = {}) {
  const { program, diagnostics } = compile(files, options);
  if (!program) throw new Error(frames(diagnostics));
  return program;
}

export const frames = (diagnostics) => diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n');

/** What a constant expression comes to after some lines, read from the initial value of a uniform. */
export function valueOf(lines, expression, { type = 'int', files = {}, ...options } = {}) {
  const source = `#version 330\n${lines}\nuniform ${type} probe = ${expression};\nvoid main() {}`;
  const { members } = programOf({ 'a.frag': source, ...files }, options).reflection.blocks[0];
  const { initial } = members.find(({ name }) => name === 'probe');
  return initial.length === 1 ? initial[0] : initial;
}
