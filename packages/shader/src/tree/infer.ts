// The types of operators and the choice among overloads. Neither judges: an odd mix is left for glslang to refuse.
import { assignmentOperators } from '../tokens/operators.js';
import { commonScalar } from './builtin-functions.js';
import { numeric, sameType, type Type } from './data-types.js';
import type { Signature } from './tree.js';

export function binaryType(operator: string, left: Type | undefined, right: Type | undefined): Type | undefined {
  if (!left || !right) return undefined;
  if (operator === ',') return right;
  if (assignmentOperators.has(operator) || operator === '<<' || operator === '>>') return left;
  if (/^([<>]=?|[=!]=|&&|\|\||\^\^)$/.test(operator)) return numeric('bool');
  if (left.kind !== 'numeric' || right.kind !== 'numeric') return undefined;
  const scalar = commonScalar([left, right]);
  if (left.rows === 1) return numeric(scalar, right.rows, right.columns);
  if (right.rows === 1) return numeric(scalar, left.rows, left.columns);
  if (operator === '*' && left.columns > 1) {
    return left.columns === right.rows ? numeric('float', left.rows, right.columns) : undefined;
  }
  if (operator === '*' && right.columns > 1)
    return left.rows === right.rows ? numeric('float', right.columns) : undefined;
  return left.rows === right.rows && left.columns === right.columns
    ? numeric(scalar, left.rows, left.columns)
    : undefined;
}

/** The type of `?:`. */
export function eitherType(a: Type | undefined, b: Type | undefined): Type | undefined {
  if (!a || !b) return undefined;
  return converts(b, a) ? a : converts(a, b) ? b : undefined;
}

/** Whether desktop GLSL turns one type into the other unasked. */
export function converts(from: Type, to: Type): boolean {
  if (from.kind !== 'numeric' || to.kind !== 'numeric' || from === to) return sameType(from, to);
  if (from.rows !== to.rows || from.columns !== to.columns) return false;
  return to.scalar === 'float' ? from.scalar !== 'bool' : to.scalar === 'uint' && from.scalar === 'int';
}

export function swizzleIndices(letters: string, size: number): number[] | undefined {
  const set = ['xyzw', 'rgba', 'stpq'].find((candidate) => candidate.includes(letters[0])) ?? '';
  const indices = [...letters].map((letter) => set.indexOf(letter));
  return letters.length <= 4 && indices.every((index) => index >= 0 && index < size) ? indices : undefined;
}

/** The overload that needs the fewest conversions, and how many those are. An unknown type fits any parameter. */
export function bestOverload(
  candidates: readonly Signature[],
  types: readonly (Type | undefined)[],
  allowConversions: boolean,
): { signature: Signature; conversions: number } | undefined {
  let best;
  for (const signature of candidates) {
    if (signature.parameters.length !== types.length) continue;
    let conversions = 0;
    signature.parameters.forEach(({ type, qualifiers: { words } }, index) => {
      const given = types[index];
      if (!given || sameType(given, type)) return;
      const fits = !words.has('inout') && (words.has('out') ? converts(type, given) : converts(given, type));
      conversions += allowConversions && fits ? 1 : Infinity;
    });
    if (conversions < (best?.conversions ?? Infinity)) best = { signature, conversions };
  }
  return best;
}
