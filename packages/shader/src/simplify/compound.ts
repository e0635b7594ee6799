import { binary, named } from '../tree/build.js';
import type { Expression } from '../tree/tree.js';
import { indicesOf, withIndices } from '../tree/walk.js';

/** Evaluates the indices of a place once, for an expression that names the place several times. */
export function withPlace(target: Expression, within: (place: Expression) => Expression): Expression {
  const pin = (left: readonly Expression[], done: readonly Expression[]): Expression => {
    const [next, ...rest] = left;
    if (!next) return within(withIndices(target, [...done]));
    return next.kind === 'literal'
      ? pin(rest, [...done, next])
      : named('index', next, (index) => pin(rest, [...done, index]));
  };
  return pin(indicesOf(target), []);
}

/** What a compound assignment stands for, where its operator is a function. */
export const expandAssignment = (target: Expression, update: (place: Expression) => Expression): Expression =>
  withPlace(target, (place) => binary('=', place, update(place)));
