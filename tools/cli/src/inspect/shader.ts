import type { Reflection, ValueShape } from '@biprism/device';
import { createCompiler, stageOfPath } from '@biprism/shader';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { findShaders } from '../shaders/find-shaders.js';
import { programOf } from '../shaders/programs.js';
import { logDiagnostics } from '../terminal.js';
import { table } from '../table.js';

/** Only a whole program has a reflection. */
const emptyFragment = { path: 'empty.frag', source: '#version 330\nvoid main() {}\n' };

function typeOf({ scalar, columns, rows, arrayLength }: ValueShape & { arrayLength?: number }): string {
  const vector = rows > 1 ? `${scalar === 'float' ? '' : scalar[0]}vec${rows}` : scalar;
  const type = columns > 1 ? `mat${columns}${columns === rows ? '' : `x${rows}`}` : vector;
  return arrayLength ? `${type}[${arrayLength}]` : type;
}

function samplerTypeOf({ type, sample }: Reflection['samplers'][number]): string {
  const shape = { '2d': '2D', cube: 'Cube', array: '2DArray', '3d': '3D' }[type];
  return `${sample.endsWith('int') ? sample[0] : ''}sampler${shape}${sample === 'shadow' ? 'Shadow' : ''}`;
}

interface Variable {
  readonly name: string;
  readonly type: string;
}

interface ProgramFacts {
  readonly attributes: (Variable & { location: number })[];
  readonly uniforms: (Variable & { initial?: readonly number[] })[];
  readonly blocks: { name: string; size: number; members: (Variable & { offset: number })[] }[];
  readonly samplers: Variable[];
  readonly outputs: { name: string; location: number }[];
  readonly storage: { name: string; size: number; stride: number; access: string }[];
  readonly kernel: Reflection['kernel'];
}

/** The compiler adds some of its own, for the device to fill. */
function usersOwn<T extends { readonly name: string }>(items: readonly T[]): T[] {
  return items.filter(({ name }) => !name.startsWith('bp_'));
}

function describe(reflection: Reflection): ProgramFacts {
  const { outputs, kernel } = reflection;
  const [loose, ...blocks] = usersOwn(reflection.blocks);
  const [attributes, samplers] = [usersOwn(reflection.attributes), usersOwn(reflection.samplers)];
  const storage = usersOwn(reflection.storage ?? []);
  return {
    attributes: attributes.map((each) => ({ name: each.name, type: typeOf(each), location: each.location })),
    uniforms: usersOwn(loose.members).map((each) => ({ name: each.name, type: typeOf(each), initial: each.initial })),
    blocks: blocks.map(({ name, size, members }) => ({
      name,
      size,
      members: members.map((each) => ({ name: each.name, type: typeOf(each), offset: each.offset })),
    })),
    samplers: samplers.map((each) => ({ name: each.name, type: samplerTypeOf(each) })),
    outputs: outputs.map(({ name, location }) => ({ name, location })),
    storage: storage.map(({ name, size, stride, access }) => ({ name, size, stride, access })),
    kernel,
  };
}

export async function inspectShader(paths: string[], flags: CompilerFlags, json: boolean): Promise<number> {
  const options = compileOptions(flags);
  const { inputs } = findShaders(paths, flags.stage);
  const files =
    inputs.length > 1
      ? inputs.map(({ path }) => ({ path, stage: stageOfPath(path) ?? flags.stage }))
      : programOf(inputs[0], options);
  const compiler = await createCompiler();
  const alone = compiler.compile(files, options);
  const { stages, dependencies } = alone;
  const lacksFragment = !alone.program && stages.includes('vertex') && !stages.includes('fragment');
  const { program, diagnostics } = lacksFragment ? compiler.compile([...files, emptyFragment], options) : alone;
  logDiagnostics(diagnostics);
  if (!program) return 1;
  const facts = describe(program.reflection);
  const names = files.map(({ path }) => path);
  if (json) {
    console.log(JSON.stringify({ files: names, stages, ...facts, dependencies }, undefined, 2));
    return 0;
  }

  const sections: [string, string[][]][] = [
    ['attributes', facts.attributes.map(({ name, type, location }) => [type, name, `location ${location}`])],
    [
      'uniforms',
      facts.uniforms.map(({ name, type, initial }) => [type, name, initial ? `= ${initial.join(', ')}` : '']),
    ],
    ...facts.blocks.map(({ name, size, members }): [string, string[][]] => [
      `block ${name} (${size} bytes)`,
      members.map(({ name, type, offset }) => [type, name, `offset ${offset}`]),
    ]),
    ['samplers', facts.samplers.map(({ name, type }) => [type, name])],
    ['storage', facts.storage.map(({ name, size, stride, access }) => [name, `${size} + ${stride}n bytes`, access])],
    ['work group', facts.kernel ? [[facts.kernel.workgroupSize.join(' × ')]] : []],
    ['outputs', facts.outputs.map(({ name, location }) => [name, `location ${location}`])],
  ];
  console.log(`${names.join(' + ')} (${stages.join(', ')})`);
  for (const [title, rows] of sections) if (rows.length > 0) console.log(`${title}\n${table(rows)}`);
  return 0;
}
