// glslang runs the globals' initialisers before anything else, but the inputs must be in place first.
import { assignment, block, declaration } from '../syntax/build.js';
import { voidType } from '../syntax/data-types.js';
import { evaluate } from '../syntax/evaluate.js';
import type { Shader, Signature, Statement } from '../syntax/tree.js';

/** Moves each initialiser that needs to run into a function, and gives the calls of those in order. */
export function lowerGlobalInitializers({ body, dialect }: Shader): { body: Statement[]; calls: string[] } {
  const calls: string[] = [];
  const lowered = body.flatMap((item): Statement | Statement[] => {
    const [initializer] = item.expressions;
    if (item.kind !== 'declaration' || item.variable.storage !== 'plain' || !initializer) return item;
    const value = evaluate(initializer);
    // GLSL ES 3.00 wants a constant here, which glslang will say.
    if (value ? value.every(Number.isFinite) : dialect.es && dialect.version >= 300) return item;
    const name = `bp_initialize${calls.length}`;
    calls.push(`${name}();`);
    const { variable, at } = item;
    const signature: Signature = { name, glsl: name, at, returns: voidType, parameters: [], defined: true };
    const run = block(at, [assignment(variable, initializer)]);
    return [declaration(variable), { kind: 'function', at, signature, parameters: [], expressions: [], body: [run] }];
  });
  return { body: lowered, calls };
}
