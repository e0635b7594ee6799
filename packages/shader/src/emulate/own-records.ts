// Decides whether each invocation of a kernel writes only its own record, which is all that WebGL2 can capture.
import { limits } from '../contract/limits.js';
import { evaluate, evaluateInteger } from '../evaluate/evaluate.js';
import { strideOf } from '../link/std430.js';
import { structOf } from '../link/storage.js';
import type { Span } from '../source/source-text.js';
import { scalarCount, type Member, type Type } from '../tree/data-types.js';
import { swizzleIndices } from '../tree/infer.js';
import { workgroupSizeOf, type Expression, type Shader, type Statement, type Variable } from '../tree/tree.js';
import { rootOf, visitExpressions, writtenOperands } from '../tree/walk.js';

/** The array of a block that a kernel writes. Invocation `i` owns `elements` of its elements, from `i * elements`. */
export interface OwnRecord {
  readonly array: Member;
  readonly element: Type;
  readonly elements: number;
}

export interface Records {
  readonly byBlock: ReadonlyMap<Variable, OwnRecord>;
  /** The `block.array[index]` nodes that are written. */
  readonly writes: ReadonlySet<Expression>;
}

export interface Obstacle {
  readonly reason: string;
  readonly at: Span;
  readonly notes?: readonly string[];
}

/** A number as `group * gl_WorkGroupID + local * gl_LocalInvocationID + constant`, along one axis. */
type Linear = readonly [group: number, local: number, constant: number];

/** Gives the form of a scalar, or of one component of a vector. */
export function linearForms(
  { body, layout }: Shader,
  axis = 0,
): (node: Expression, component?: number) => Linear | undefined {
  const size = workgroupSizeOf(layout)!;
  const initializers = new Map<Variable, Expression>();
  const collect = (item: Statement): void => {
    if (item.kind === 'declaration' && !item.variable.written) initializers.set(item.variable, item.expressions[0]);
    item.body.forEach(collect);
  };
  body.forEach(collect);
  const builtins: Readonly<Record<string, Linear | undefined>> = {
    gl_GlobalInvocationID: [size[axis], 1, 0],
    gl_WorkGroupID: [1, 0, 0],
    gl_LocalInvocationID: [0, 1, 0],
    gl_LocalInvocationIndex: size[1] * size[2] === 1 ? [0, 1, 0] : undefined,
  };
  const formOf = (node: Expression | undefined, wanted = 0): Linear | undefined => {
    if (node?.type?.kind !== 'numeric' || node.type.scalar === 'bool' || node.type.columns > 1) return undefined;
    let component = node.type.rows > 1 ? wanted : 0;
    const constant = evaluate(node)?.[component];
    if (constant !== undefined) return Number.isInteger(constant) ? [0, 0, constant] : undefined;
    const [first, second] = node.operands;
    if (node.kind === 'variable') {
      if (!node.variable.system) return formOf(initializers.get(node.variable), component);
      return component === axis ? builtins[node.variable.name] : undefined;
    }
    if (node.kind === 'construct') {
      for (const operand of node.operands) {
        const count = operand.type ? scalarCount(operand.type) : Infinity;
        if (component < count || node.operands.length === 1) return formOf(operand, component);
        component -= count;
      }
    }
    if (node.kind === 'swizzle') return formOf(first, swizzleIndices(node.letters, 4)![component]);
    if (node.kind === 'index') {
      const index = evaluateInteger(second);
      return index === undefined ? undefined : formOf(first, index);
    }
    // A float holds an invocation's own number exactly, but not every sum or product of it.
    if (node.kind !== 'binary' || node.type.scalar === 'float') return undefined;
    const [a, b] = [formOf(first, component), formOf(second, component)];
    if (!a || !b) return undefined;
    const sign = { '+': 1, '-': -1 }[node.operator];
    if (sign) return [a[0] + sign * b[0], a[1] + sign * b[1], a[2] + sign * b[2]];
    const [factor, form] = a[0] === 0 && a[1] === 0 ? [a, b] : [b, a];
    if (node.operator !== '*' || factor[0] !== 0 || factor[1] !== 0) return undefined;
    return [form[0] * factor[2], form[1] * factor[2], form[2] * factor[2]];
  };
  return formOf;
}

/** The `block.array[index]` at the start of a chain. */
export function elementNode(chain: Expression): Expression | undefined {
  const [base] = chain.operands;
  if (chain.kind === 'variable') return undefined;
  const direct =
    chain.kind === 'index' &&
    base.type?.kind === 'array' &&
    base.kind === 'member' &&
    base.operands[0].kind === 'variable';
  return direct ? chain : elementNode(base);
}

export function findRecords(shader: Shader, storesImages = false): Records | Obstacle {
  const [x, y, z] = workgroupSizeOf(shader.layout)!;
  const obstacles: Obstacle[] = [];
  const byBlock = new Map<Variable, OwnRecord>();
  const writes = new Set<Expression>();
  const formOf = linearForms(shader);

  function noteWrite(target: Expression, block: Variable): void {
    const { name } = structOf(block);
    if (storesImages) obstacles.push({ reason: `writing both an image and '${name}'`, at: target.at });
    const node = elementNode(target);
    const [array, index] = node?.operands ?? [];
    const [group = 0, local = 0, constant = -1] = formOf(index) ?? [];
    const proven = (x === 1 || group === local * x) && constant >= 0 && constant < group / x ? group / x : undefined;
    const stated = shader.recordSizes.get(name)?.elements;
    const elements = stated ?? proven;
    const earlier = byBlock.get(block);
    if (
      array?.kind !== 'member' ||
      !elements ||
      (earlier && (earlier.array !== array.member || earlier.elements !== elements))
    ) {
      const notes = [
        `index one array by gl_GlobalInvocationID.x, or state its records with '#pragma record(${name}, <elements>)'`,
      ];
      obstacles.push({
        reason: `a write to '${name}' that may lie outside the invocation's own record`,
        at: target.at,
        notes,
      });
      return;
    }
    byBlock.set(block, { array: array.member, element: node!.type!, elements });
    writes.add(node!);
    const vectors = [...byBlock.values()].reduce(
      (sum, one) => sum + Math.ceil((one.elements * strideOf(one.element)) / 4),
      0,
    );
    if (vectors > limits.varyings) {
      obstacles.push({ reason: `writing more than ${16 * limits.varyings} bytes from one invocation`, at: target.at });
    }
  }

  for (const item of shader.body) {
    visitExpressions(item, (node) => {
      if (node.kind === 'variable' && node.variable.storage === 'shared')
        obstacles.push({ reason: 'shared memory', at: node.at });
      if (node.kind === 'builtin' && /^(atomic|barrier$)|[mM]emoryBarrier/.test(node.name)) {
        obstacles.push({ reason: `'${node.name}'`, at: node.at });
      }
      for (const target of writtenOperands(node)) {
        const root = rootOf(target);
        if (root.kind === 'variable' && root.variable.storage === 'buffer') noteWrite(target, root.variable);
      }
    });
  }
  if ((storesImages ? z : y * z) > 1)
    obstacles.push({
      reason: `a work group that is more than one ${storesImages ? 'layer' : 'row'}`,
      at: shader.main.at,
    });
  return obstacles[0] ?? { byBlock, writes };
}
