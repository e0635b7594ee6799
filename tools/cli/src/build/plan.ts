import { dirname, relative, resolve } from 'node:path';
import { stageOfPath, type CompileOptions, type SourceFile } from '@biprism/shader';
import { UsageError } from '../errors.js';
import { isWithin } from '../files.js';
import { stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { programKey, programOf } from '../shaders/programs.js';

function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0]);
  for (const folder of folders) {
    while (!isWithin(folder, common) && common !== dirname(common)) common = dirname(common);
  }
  return common;
}

/** The programs to build, by their paths under the output folder, which mirrors the inputs. */
export function planPrograms(inputs: readonly ShaderInput[], options: CompileOptions): Map<string, SourceFile[]> {
  const programs = new Map<string, { input: ShaderInput; files: SourceFile[] }>();
  for (const input of inputs) {
    const files = programOf(input, options);
    // The fragment shader names a program, as one vertex shader often serves many.
    if (!programs.has(programKey(files)) || stageOfPath(input.path) === 'fragment') {
      programs.set(programKey(files), { input, files });
    }
  }

  const linkedFiles = [...programs.values()].flatMap(({ files }) => (files.length > 1 ? files : []));
  const linked = new Set(linkedFiles.map(({ path }) => resolve(path)));
  const root = commonFolder(inputs.map(({ base }) => base));
  const plan = new Map<string, SourceFile[]>();
  for (const { input, files } of programs.values()) {
    // A shared vertex shader is no program of its own.
    if (files.length === 1 && linked.has(resolve(input.path))) continue;
    const name = relative(root, stemOf(input.path));
    const rival = plan.get(name);
    if (rival) {
      const [first, second] = [rival, files].map((program) => program.map(({ path }) => path).join(' + '));
      throw new UsageError(`${first} and ${second} would both become ${name}.js. Rename one, or build them apart.`);
    }
    plan.set(name, files);
  }
  return plan;
}
