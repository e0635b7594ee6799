// Holds a stage to what WebGL2 takes.
import type { Module } from '../analyze/reachable.js';
import { limits } from '../contract/limits.js';
import { fail } from '../source/report.js';
import { structDepth, typeName } from '../tree/data-types.js';
import type { Signature } from '../tree/tree.js';
import { visitExpressions } from '../tree/walk.js';

export function checkGlslLimits({ structs, functions }: Module): void {
  const deep = structs.find((struct) => structDepth(struct) > limits.structDepth);
  if (deep) {
    const message = `'${typeName(deep) || 'this array'}' holds structs ${structDepth(deep)} deep, and WebGL2 allows ${limits.structDepth}`;
    fail('limit/nesting', message, deep.at, [
      'move the members of an inner struct into the one around it; an array within an array counts as a struct',
    ]);
  }
  const depths = new Map<Signature, number>();
  for (const item of functions) {
    let depth = 1;
    visitExpressions(
      item,
      (node) => node.kind === 'call' && (depth = Math.max(depth, depths.get(node.signature)! + 1)),
    );
    if (depth > limits.callDepth)
      fail('limit/nesting', `calls are nested more than ${limits.callDepth} deep, which WebGL2 forbids`, item.at);
    depths.set(item.signature, depth);
  }
}
