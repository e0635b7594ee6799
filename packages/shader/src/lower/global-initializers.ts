// glslang runs the globals' initialisers before anything else, but the inputs must be in place first.
import { assignment, block, declaration, statement } from '../tree/build.js';
import { voidType } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import type { Shader, Signature, Statement } from '../tree/tree.js';

/**
 * Moves each initialiser that needs to run into a function, and gives the calls of those in order.
 *
 * @param part Names a stage that another will run, perhaps many times. Then every initialiser needs to run.
 */
export function lowerGlobalInitializers({ body, dialect }: Shader, part = ''): { body: Statement[]; calls: string[] } {
  const calls: string[] = [];
  const lowered = body.flatMap((item, index): Statement | Statement[] => {
    const [initializer] = item.expressions;
    if (item.kind !== 'declaration' || item.variable.storage === 'const' || !initializer) return item;
    const { variable, at } = item;
    const name = `bp_initialize${part}${index}`;
    const declared = item.repeated ? [] : [declaration(variable)];
    // A uniform's value is in the reflection already. Nothing calls this function, but glslang checks it.
    if (variable.storage === 'uniform')
      return [...declared, procedure(name, statement('expression', at, [initializer]))];
    const value = evaluate(initializer);
    // GLSL ES 3.00 wants a constant here, which glslang will say.
    const stays = value ? !part && value.every(Number.isFinite) : dialect.es && dialect.version >= 300;
    if (stays && !item.repeated) return item;
    calls.push(`${name}();`);
    return [...declared, procedure(name, assignment(variable, initializer))];
  });
  return { body: lowered, calls };
}

function procedure(name: string, only: Statement): Statement {
  const { at } = only;
  const signature: Signature = { name, glsl: name, at, returns: voidType, parameters: [], defined: true };
  return { kind: 'function', at, signature, parameters: [], expressions: [], body: [block(at, [only])] };
}
