// Both targets want a constant to start a global with, and the inputs must be in place before anything else runs.
import { evaluate } from '../evaluate/evaluate.js';
import { assignment, declaration, definition, prepend, run } from '../tree/build.js';
import type { Shader, Statement } from '../tree/tree.js';
import { isDefinition } from '../tree/walk.js';

/**
 * Moves each initialiser that needs to run to the start of `main`.
 *
 * @param rerun Another stage will run this one, perhaps many times. Then every initialiser needs to run.
 */
export function lowerGlobalInitializers({ body, dialect, main }: Shader, rerun = false): Statement[] {
  const first: Statement[] = [];
  const lowered = body.flatMap((item): Statement | Statement[] => {
    const [initializer] = item.expressions;
    if (item.kind !== 'declaration' || item.variable.storage === 'const' || !initializer) return item;
    const { variable, at } = item;
    const declared = item.repeated ? [] : [declaration(variable)];
    // A uniform's value is in the reflection already. Nothing calls this function, but glslang checks it.
    if (variable.storage === 'uniform') return [...declared, definition(at, 'initializer', [run(initializer)])];
    const value = evaluate(initializer);
    // GLSL ES 3.00 wants a constant here, which glslang will say.
    const stays = value ? !rerun && value.every(Number.isFinite) : dialect.es && dialect.version >= 300;
    if (stays && !item.repeated) return item;
    first.push(assignment(variable, initializer));
    return declared;
  });
  return lowered.map((item) => (isDefinition(item) && item.signature === main ? prepend(item, first) : item));
}
