// The GLSL targets: ES 3.00 for WebGL2, and Vulkan's for SPIR-V. GLSL needs few changes, so it stays as it was written.
import type { ShaderStage } from '@biprism/device';
import { reachable, type Module } from '../analyze/reachable.js';
import { evaluate } from '../evaluate/evaluate.js';
import { Names } from '../print/names.js';
import { flatten } from '../print/text.js';
import type { Rules } from '../simplify/lift.js';
import { eachPart, writeOutFunctions, type Definition } from '../simplify/missing-functions.js';
import type { Prepared, Printed } from '../simplify/prepare.js';
import { sequence } from '../simplify/sequence.js';
import { constant, jump } from '../tree/build.js';
import { sameType, type Type } from '../tree/data-types.js';
import { workgroupSizeOf, type Expression, type Statement } from '../tree/tree.js';
import { isAccess, mapExpressions, mapOperands, mapStatements } from '../tree/walk.js';
import { glslEntry, kernelEntry, type SharedNames } from './entry.js';
import { guardIntegers } from './guards.js';
import { GlslPrinter } from './print.js';

/** Each stage has blocks of its own, as the two need not name their structs alike. */
export const glslBlockName = (stage: ShaderStage, index: number): string => `bp_${stage}Block${index}`;

const definitions: Readonly<Record<string, Definition>> = {
  fma: () => 'return x * y + z;',
  mix: ([type, , choice]) =>
    choice.scalar === 'bool' &&
    type.scalar !== 'float' &&
    (type.rows === 1 ? 'return z ? y : x;' : eachPart(type, (i) => `z[${i}] ? y[${i}] : x[${i}]`)),
};

const holdsArray = (type: Type | undefined): boolean =>
  type?.kind === 'array' || (type?.kind === 'struct' && type.members.some((member) => holdsArray(member.type)));
const isAwkward = (type: Type | undefined): boolean => type?.kind === 'void' || holdsArray(type);

// WebGL2 allows neither `?:` nor the comma on arrays or on nothing. ANGLE refuses `?:` on structs too, and crashes on a
// swizzle of a comma that ends in one.
const rules: Rules = {
  plainStatements: false,
  lifts: (node) =>
    node.kind === 'conditional'
      ? node.type?.kind !== 'numeric'
      : node.kind === 'binary' &&
        node.operator === ',' &&
        node.operands.some(({ kind, type }) => isAwkward(type) || kind === 'swizzle'),
  passes: ({ signature, operands }, index) => sameType(signature.parameters[index].type, operands[index].type!),
};

/** GLSL ES wants a statement after the last label, and ANGLE counts none that it can drop. */
function completeSwitch(node: Statement): Statement {
  const isOpen = node.kind === 'switch' && node.body.length > 0 && node.body.at(-1)!.kind !== 'jump';
  return isOpen ? { ...node, body: [...node.body, jump(node.at, 'break')] } : node;
}

function avoidDifferences(node: Expression, isIndexed = false): Expression {
  // ANGLE gives wrong values for a whole array that is taken from a constant.
  const value = !isIndexed && isAccess(node) && holdsArray(node.type) && evaluate(node);
  if (value) return constant(node.at, node.type!, value);
  const own = mapOperands(node, (operand) => avoidDifferences(operand, isAccess(node) && operand === node.operands[0]));
  // `round` may take a half either way, and WGSL's takes it to the even side.
  return own.kind === 'builtin' && own.name === 'round' ? { ...own, name: 'roundEven' } : own;
}

export function printGlsl(stage: Prepared, shared: SharedNames, vulkan: boolean): Printed {
  const { shader } = stage;
  const size = shader.stage === 'compute' && workgroupSizeOf(shader.layout)!;
  const even = stage.body.map((item) => mapExpressions(item, (node) => avoidDifferences(node)));
  const own = { ...stage, body: writeOutFunctions(guardIntegers(even), definitions) };
  const { body, main, ports } = size ? kernelEntry(own) : glslEntry(own, shared, vulkan);
  const plain = mapStatements(
    sequence(body, () => rules),
    completeSwitch,
  );
  const module: Module = reachable(plain, [...stage.kept, ...ports, main]);

  const names = new Names(shared);
  const blockName = (index: number): string => glslBlockName(shader.stage as ShaderStage, index);
  const head = [
    vulkan ? '#version 450' : '#version 300 es\nprecision highp float;\nprecision highp int;',
    size && `\nlayout(${size.map((count, axis) => `local_size_${'xyz'[axis]} = ${count}`).join(', ')}) in;`,
    shader.stage === 'vertex' && stage.resources.linked.invariant && '\ninvariant gl_Position;',
  ];
  const text = flatten([head, '\n', new GlslPrinter(names, { vulkan, blockName }).module(module)]);
  return { ...text, module, names: names.chosen };
}
