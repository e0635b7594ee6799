// The `main` of a GLSL stage. Where a location carries one whole variable of the user's, that variable is the port.
import type { Resources } from '../lower/resources.js';
import { Names } from '../print/names.js';
import { varyingPorts, type Port } from '../simplify/stage-interface.js';
import type { Prepared } from '../simplify/prepare.js';
import { assignment, binary, call, definition, run, slot, slotStatement, use, variableOf } from '../tree/build.js';
import type { StructType } from '../tree/data-types.js';
import type { Expression, Signature, Statement, Variable } from '../tree/tree.js';
import { replaceVariables, rootVariable, visitExpressions, writtenVariables } from '../tree/walk.js';

/** What the stages of a GLSL ES program match by name. */
export class SharedNames extends Names {
  readonly varyings: readonly string[];

  /** Those of the loose uniforms, where they stay loose. */
  readonly uniforms = new Map<string, string>();

  constructor({ linked, textures, blocks, target }: Resources) {
    super(undefined, target === 'webgl2');
    if (target === 'webgl2') {
      for (const { name } of linked.blocks[0].fields) this.uniforms.set(name, this.global({ name }));
      for (const { type } of blocks.slice(1)) this.global(type as StructType);
    }
    for (const texture of textures) this.global(texture);
    this.varyings = varyingPorts(linked).map(({ location, whole }) =>
      this.global({ name: whole?.name ?? '', spelling: whole ? whole.spelling : `bp_v${location}` }),
    );
  }
}

export interface Entry {
  readonly body: Statement[];
  readonly main: Signature;
  /** Declared whether or not the code names them. */
  readonly ports: readonly Variable[];
}

export function glslEntry(stage: Prepared, { varyings, uniforms }: SharedNames, vulkan: boolean): Entry {
  const { shader, resources, used, io } = stage;
  const { at } = shader.main;
  const isVertex = shader.stage === 'vertex';
  const aliases = new Map<Variable, Variable>();
  const [first, last]: Statement[][] = [[], []];
  const written = writtenVariables([...stage.body, ...io.before]);
  const builtin = ({ name, type }: Variable, spelling = name): Variable => variableOf(at, name, type, { spelling });

  for (const variable of used) {
    const spelling = variable.storage === 'uniform' && variable.binding === undefined && uniforms.get(variable.name);
    if (spelling)
      aliases.set(variable, variableOf(at, variable.name, variable.type, { spelling, attributes: 'uniform' }));
  }
  for (const variable of shader.globals) {
    const { name, system, storage } = variable;
    if (
      !system ||
      name === 'gl_DepthRange' ||
      (storage === 'in' && !isVertex && name !== 'gl_FragCoord' && !used.has(variable))
    )
      continue;
    let value: Expression | undefined;
    if (name === 'gl_VertexID' && resources.target === 'webgl2') value = use(builtin(variable));
    else if (name === 'gl_VertexID' && !vulkan)
      value = binary('+', use(builtin(variable)), resources.header('baseVertex'));
    else if (name === 'gl_VertexID') value = use(builtin(variable, 'gl_VertexIndex'));
    else if (name === 'gl_InstanceID') {
      value = use(builtin(variable, vulkan ? 'gl_InstanceIndex' : name));
      value = slot('instance', vulkan ? binary('-', value, resources.header('firstInstance')) : value);
    } else if (isVertex && storage === 'in') continue;
    else if (storage === 'in' && written.has(variable)) value = use(builtin(variable));
    else if (name !== 'gl_FragDepth' || resources.linked.writesDepth) aliases.set(variable, builtin(variable));
    if (value && (used.has(variable) || written.has(variable))) first.push(assignment(variable, value));
  }

  function declare({ location, type, interpolation, whole }: Port, direction: 'in' | 'out'): Variable {
    const isVarying = isVertex === (direction === 'out');
    // GLSL ES 3.00 allows a varying no location.
    const attributes = [(vulkan || !isVarying) && `layout(location = ${location})`, interpolation, direction]
      .filter(Boolean)
      .join(' ');
    if (isVarying) return variableOf(at, '', type, { attributes, spelling: varyings[location] });
    const more = { attributes, slot: isVertex ? `input ${location}` : location === 0 ? 'engine color' : undefined };
    return whole
      ? variableOf(at, whole.name, whole.type, more)
      : variableOf(at, '', type, { ...more, spelling: `bp_${isVertex ? 'a' : 'c'}${location}` });
  }
  const inputs = io.inputs.map((input) => {
    const port = declare(input, 'in');
    if (input.whole) aliases.set(input.whole, port);
    else first.push(...input.unpack(use(port)));
    return port;
  });
  // GLSL ES takes only a constant index into a fragment output, even for a component.
  const indexed = new Set<Variable | undefined>();
  for (const item of isVertex ? [] : stage.body)
    visitExpressions(
      item,
      (node) => node.kind === 'index' && node.operands[1].kind !== 'literal' && indexed.add(rootVariable(node)),
    );
  const outputs = io.outputs.map((given) => {
    const output = indexed.has(given.whole) ? { ...given, whole: undefined } : given;
    const port = declare(output, 'out');
    if (output.whole && !aliases.has(output.whole)) aliases.set(output.whole, port);
    else last.push(assignment(port, output.value));
    return port;
  });

  const statements = [
    slotStatement(at, 'start'),
    ...first,
    ...io.before,
    stage.run,
    slotStatement(at, 'end'),
    ...io.after,
    ...last,
  ];
  const entry = definition(at, 'main', statements, { spelling: 'main' });
  return {
    body: replaceVariables([...stage.body, entry], aliases),
    main: entry.signature,
    ports: [...inputs, ...outputs],
  };
}

/** A kernel has a GLSL entry point only on its way to SPIR-V. */
export function kernelEntry({ shader, body }: Prepared): Entry {
  const { at } = shader.main;
  const inputs = shader.globals.filter(({ system }) => system);
  const aliases = new Map(inputs.map((one) => [one, variableOf(at, one.name, one.type, { spelling: one.name })]));
  const entry = definition(at, 'main', [run(call(at, shader.main))], { spelling: 'main' });
  return { body: replaceVariables([...body, entry], aliases), main: entry.signature, ports: [] };
}
