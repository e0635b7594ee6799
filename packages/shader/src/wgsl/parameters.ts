// A WGSL parameter cannot be written to. One that is passed out is a pointer to a variable of the caller's.
import type { Effects } from '../analyze/effects.js';
import type { Rules } from '../simplify/lift.js';
import { zeroOutParameters } from '../simplify/out-parameters.js';
import { declaration, prepend, use } from '../tree/build.js';
import { sameType } from '../tree/data-types.js';
import { directionOf, type Statement, type Variable } from '../tree/tree.js';
import { isAssignment, isDefinition, isStep, rootVariable, writtenOperands, writtenVariables } from '../tree/walk.js';
import { declarationsIn, zero } from './memory.js';

export const isPointer = ({ storage, qualifiers }: Variable): boolean =>
  storage === 'parameter' && directionOf(qualifiers) !== 'in';

/** Copies each parameter that its function writes to, and starts each `out` one at zero. */
export function lowerParameters(body: readonly Statement[]): Statement[] {
  return zeroOutParameters(body, ({ at, type }) => zero(at, type)).map((item) => {
    if (!isDefinition(item) || item.parameters.length === 0) return item;
    const written = writtenVariables([item]);
    const first: Statement[] = [];
    const parameters = item.parameters.map((parameter) => {
      const direction = directionOf(parameter.qualifiers);
      if (direction !== 'in' || !written.has(parameter)) return parameter;
      const given = { ...parameter, name: `${parameter.name}_in` };
      first.push(declaration(parameter, use(given)));
      return given;
    });
    return prepend({ ...item, parameters }, first);
  });
}

export function rulesFor(body: readonly Statement[], effects: Effects): Rules {
  const locals = new Set(
    body
      .filter(isDefinition)
      .flatMap(declarationsIn)
      .map(({ variable }) => variable),
  );
  return {
    plainStatements: true,
    lifts: (node) =>
      isStep(node) ||
      isAssignment(node) ||
      node.kind === 'conditional' ||
      (node.kind === 'binary' && node.operator === ',') ||
      // The passes over barriers look for them in statements of their own.
      (node.kind === 'call' && effects.ofCall(node.signature).waits),
    // The function cannot see the caller's local in any other way, so nothing can tell it from a copy.
    passes(call, index) {
      const given = call.operands[index];
      if (given.kind !== 'variable' || !(locals.has(given.variable) || isPointer(given.variable))) return false;
      const others = call.operands.filter((_, place) => place !== index);
      const passedOut = writtenOperands(call).filter((one) => rootVariable(one) === given.variable);
      return (
        sameType(given.type!, call.signature.parameters[index].type) &&
        passedOut.length === 1 &&
        others.every((other) => !effects.conflict(other, given))
      );
    },
  };
}
