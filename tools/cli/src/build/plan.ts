import { dirname, relative, resolve } from 'node:path';
import { stageOfPath, type CompileOptions, type CompilerHost, type SourceFile } from '@biprism/shader';
import type { Project, Variant } from '../config/project.js';
import { UsageError } from '../errors.js';
import { isWithin } from '../files.js';
import { stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { membersOf, programOf } from '../shaders/programs.js';

type Options = CompileOptions & { host: CompilerHost };

interface NamedProgram {
  /** Its path under the output folder, without an extension. */
  readonly name: string;
  readonly files: readonly SourceFile[];
  readonly variants: readonly Variant[];
}

function commonFolder(folders: readonly string[]): string {
  let common = resolve(folders[0] ?? '.');
  for (const folder of folders) {
    while (!isWithin(folder, common) && common !== dirname(common)) common = dirname(common);
  }
  return common;
}

/** Those that files form by their stems and pragmas. Their names mirror the input folders. */
function impliedPrograms(inputs: readonly ShaderInput[], { variants }: Project, options: Options): NamedProgram[] {
  const programs = new Map<string, { input: ShaderInput; members: string[] }>();
  for (const input of inputs) {
    const members = membersOf(input, options);
    const key = JSON.stringify(members);
    // The fragment shader names a program, as one vertex shader often serves many.
    if (!programs.has(key) || stageOfPath(input.path) === 'fragment') programs.set(key, { input, members });
  }

  // A shared vertex shader is no program of its own.
  const linked = new Set([...programs.values()].flatMap(({ members }) => (members.length > 1 ? members : [])));
  const isShared = ({ path }: ShaderInput): boolean => stageOfPath(path) === 'vertex' && linked.has(resolve(path));
  const root = commonFolder(inputs.map(({ base }) => base));
  return [...programs.values()]
    .filter(({ input, members }) => members.length > 1 || !isShared(input))
    .map(({ input }) => ({ name: relative(root, stemOf(input.path)), files: programOf(input, options), variants }));
}

/** Each variant of each program, by its path under the output folder. */
export function planPrograms(
  inputs: readonly ShaderInput[],
  project: Project,
  options: Options,
): Map<string, { files: readonly SourceFile[]; variant: Variant }> {
  const paths = new Set(inputs.map(({ path }) => resolve(path)));
  const listed = project.programs
    .filter(({ files }) => files.some((file) => paths.has(resolve(file))))
    .map((program) => ({ ...program, files: program.files.map((path) => ({ path })) }));
  const taken = new Set(listed.flatMap(({ files }) => files.map(({ path }) => resolve(path))));
  const others = inputs.filter(({ path }) => !taken.has(resolve(path)));

  const plan = new Map<string, { files: readonly SourceFile[]; variant: Variant }>();
  for (const { name, files, variants } of [...listed, ...impliedPrograms(others, project, options)]) {
    for (const variant of variants) {
      const output = variant.name ? `${name}.${variant.name}` : name;
      const rival = plan.get(output)?.files;
      if (rival) {
        const [first, second] = [rival, files].map((program) => program.map(({ path }) => path).join(' + '));
        throw new UsageError(`${first} and ${second} would both become ${output}.js. Rename one, or build them apart.`);
      }
      plan.set(output, { files, variant });
    }
  }
  return plan;
}
