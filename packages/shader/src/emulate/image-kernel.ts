// Turns a kernel that stores only to its own texel into a fragment stage. It is drawn once into each image that it
// stores to: the triangle of vertices `3i` to `3i + 2` covers the target, and puts out the texel of `samplers[i]`.
import type { StorageInfo } from '@biprism/device';
import { findSystem, withSystem } from '../link/system.js';
import { lowerGlobalInitializers } from '../lower/global-initializers.js';
import { quote } from '../parse/quote.js';
import type { Token } from '../tokens/lexer.js';
import { assignment, definition, jump, variableOf } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import { workgroupSizeOf, type Expression, type Shader, type Variable } from '../tree/tree.js';
import type { ImageCalls } from './images.js';
import type { StandIn } from './kernel.js';
import { StorageReader } from './storage-reads.js';

const scalars = ['float', 'int', 'uint'] as const;

function coveringStage(kernel: Shader, chosen: Variable): Shader {
  const { at } = kernel.main;
  const shader = withSystem({ ...kernel, globals: [chosen] }, ['gl_VertexID', 'gl_Position']);
  const [id, position] = ['gl_VertexID', 'gl_Position'].map((name) => findSystem(shader, name)!);
  const statements = quote(at).statements`
    ${chosen} = ${id} / 3;
    ${position} = vec4(${id} % 3 == 1 ? 3.0 : -1.0, ${id} % 3 == 2 ? 3.0 : -1.0, 0.0, 1.0);`;
  const cover = definition(at, 'cover', statements);
  const used = new Map(shader.globals.map((one) => [one, at]));
  return { ...shader, stage: 'vertex', main: cover.signature, body: [cover], used };
}

export function kernelAsFragmentStage(calls: ImageCalls, storage: readonly StorageInfo[]): StandIn {
  const kernel = withSystem(new StorageReader(calls.lower(true), storage).lower(), ['gl_FragCoord']);
  const { at } = kernel.main;
  const glsl = quote(at);
  const [width, height] = workgroupSizeOf(kernel.layout)!;
  const coordinate = findSystem(kernel, 'gl_FragCoord')!;
  const [id, size] = [glsl.expression`uvec3(${coordinate}.xy, 0)`, `uvec3(${width}, ${height}, 1)`];
  const ids: Readonly<Record<string, Expression>> = {
    gl_GlobalInvocationID: id,
    gl_LocalInvocationID: glsl.expression`${id} % ${size}`,
    gl_LocalInvocationIndex: glsl.expression`${id}.y % ${height}u * ${width}u + ${id}.x % ${width}u`,
    gl_WorkGroupID: glsl.expression`${id} / ${size}`,
    gl_NumWorkGroups: glsl.expression`uvec3(${calls.sizes}[0].xyz)`,
  };
  const inputs = kernel.globals.filter(({ system, name }) => system && name in ids);

  const flat = { words: new Map([['flat', at as Token]]), layout: new Map() };
  const chosen = variableOf(at, 'image', numeric('int'), { storage: 'in', qualifiers: flat });
  // There is an output for each kind of number, as it must match the target's.
  const outputs = scalars.map((scalar, value) => {
    const qualifiers = { words: new Map(), layout: new Map([['location', { at: at as Token, value }]]) };
    return variableOf(at, `${scalar}Texel`, numeric(scalar, 4), { storage: 'out', qualifiers, written: true });
  });
  const sends = [...calls.lastStores].flatMap(([{ binding }, { done, texel }]) => {
    const output = outputs.find(({ type }) => type === texel.type)!;
    return glsl.statements`if (${chosen} == ${binding!} && ${done}) { ${output} = ${texel}; return; }`;
  });
  const start = inputs.map((input) => assignment(input, ids[input.name]));
  const invoke = definition(at, 'invoke', [
    ...glsl.statements`${start} ${kernel.main}(); ${sends}`,
    jump(at, 'discard'),
  ]);
  const fragment: Shader = {
    ...kernel,
    stage: 'fragment',
    drawsKernel: true,
    main: invoke.signature,
    body: [...lowerGlobalInitializers(kernel, true), invoke],
    globals: [...kernel.globals.filter((one) => !inputs.includes(one)), chosen, ...outputs],
    used: new Map([...kernel.used, ...[coordinate, chosen, ...outputs].map((one) => [one, at] as const)]),
  };
  return { stages: [coveringStage(kernel, { ...chosen, storage: 'out', written: true }), fragment], storage };
}
