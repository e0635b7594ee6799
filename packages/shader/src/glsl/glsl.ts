// The GLSL targets: ES 3.00 for WebGL2, and Vulkan's for SPIR-V. GLSL needs few changes, so it stays as it was written.
import type { ShaderStage } from '@biprism/device';
import { reachable, type Module } from '../analyze/reachable.js';
import { Names } from '../print/names.js';
import { flatten } from '../print/text.js';
import { eachPart, writeOutFunctions, type Definition } from '../simplify/missing-functions.js';
import { zeroOutParameters } from '../simplify/out-parameters.js';
import type { Prepared, Printed } from '../simplify/prepare.js';
import { sequence } from '../simplify/sequence.js';
import { literal } from '../tree/build.js';
import type { StructType } from '../tree/data-types.js';
import { workgroupSizeOf } from '../tree/tree.js';
import { mapExpressions, mapStatements, rewriteAll } from '../tree/walk.js';
import { glslEntry, kernelEntry, type SharedNames } from './entry.js';
import { guardIntegers } from './guards.js';
import { GlslPrinter } from './print.js';
import { avoidInExpression, avoidInStatement, readArgumentsInOrder, rules } from './workarounds.js';

/** Each stage has blocks of its own, as the two need not name their structs alike. */
export const glslBlockName = (stage: ShaderStage, index: number): string => `bp_${stage}Block${index}`;

const definitions: Readonly<Record<string, Definition>> = {
  fma: () => 'return x * y + z;',
  mix: ([type, , choice]) =>
    choice.scalar === 'bool' &&
    type.scalar !== 'float' &&
    (type.rows === 1 ? 'return z ? y : x;' : eachPart(type, (i) => `z[${i}] ? y[${i}] : x[${i}]`)),
};

export function printGlsl(stage: Prepared, shared: SharedNames, vulkan: boolean): Printed {
  const { shader } = stage;
  const size = shader.stage === 'compute' && workgroupSizeOf(shader.layout)!;
  const even = stage.body.map((item) => mapExpressions(item, (node) => avoidInExpression(node)));
  // GLSL ES 3.00 has an image as a sampler.
  const fetched = rewriteAll(even, (node) =>
    !vulkan && node.kind === 'builtin' && node.name === 'imageLoad'
      ? { ...node, name: 'texelFetch', operands: [...node.operands, literal(node.at, 'int', 0)] }
      : node,
  );
  const own = { ...stage, body: writeOutFunctions(guardIntegers(zeroOutParameters(fetched)), definitions) };
  const { body, main, ports } = size ? kernelEntry(own) : glslEntry(own, shared, vulkan);
  const plain = mapStatements(
    sequence(readArgumentsInOrder(body), () => rules),
    avoidInStatement,
  );
  const module: Module = reachable(plain, [...stage.kept, ...ports, main]);

  const names = new Names(shared);
  const { target, blocks } = stage.resources;
  const blockName = (index: number): string =>
    target === 'webgl2'
      ? shared.of(blocks[index].type as StructType)
      : glslBlockName(shader.stage as ShaderStage, index);
  const head = [
    vulkan ? '#version 450' : '#version 300 es\nprecision highp float;\nprecision highp int;',
    size && `\nlayout(${size.map((count, axis) => `local_size_${'xyz'[axis]} = ${count}`).join(', ')}) in;`,
    shader.stage === 'vertex' && stage.resources.linked.invariant && '\ninvariant gl_Position;',
  ];
  const text = flatten([head, '\n', new GlslPrinter(names, { vulkan, blockName }).module(module)]);
  return { ...text, module, names: names.chosen };
}
