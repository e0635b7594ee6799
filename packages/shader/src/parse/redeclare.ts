// GLSL lets a second declaration add qualifiers to a built-in variable, or a size to an array.
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { sameType, type Type } from '../tree/data-types.js';
import type { Qualifiers, Variable } from '../tree/tree.js';
import { allowQualifiers, checkInterface, checkValueType, isVarying } from './checks.js';
import { mergeQualifiers, storageOf } from './declaration.js';
import type { Parser } from './parser-state.js';

const systemLayouts: Readonly<Record<string, readonly string[]>> = {
  gl_FragCoord: ['pixel_center_integer', 'origin_upper_left'],
  gl_FragDepth: ['depth_any', 'depth_greater', 'depth_less', 'depth_unchanged'],
};

/** The variable that this declares again, if any. */
export function redeclare(parser: Parser, at: Token, type: Type, qualifiers: Qualifiers): Variable | undefined {
  const wasNamed = parser.namedBuiltins.has(at.text);
  const builtin = parser.atTopLevel ? parser.lookUpBuiltin(at) : undefined;
  const storage = storageOf(parser, qualifiers);
  if (builtin?.storage === 'out' && parser.perVertex.out)
    fail('glsl/redeclared', `'${at.text}' is already redeclared in 'gl_PerVertex'`, at);
  if (builtin?.system && sameType(builtin.type, type)) {
    allowQualifiers(qualifiers, `'${at.text}'`, [builtin.storage, 'invariant', 'flat'], systemLayouts[builtin.name]);
    parser.redeclaresCoordinate ||= builtin.name === 'gl_FragCoord';
    if (builtin.name in systemLayouts) checkSameLayout(builtin, qualifiers, at, wasNamed);
    builtin.qualifiers = mergeQualifiers(builtin.qualifiers, qualifiers);
    return builtin;
  }
  if (builtin) {
    if (storage !== builtin.storage || !isVarying(parser, storage)) return undefined;
    checkInterface(parser, storage, { type, qualifiers, at });
    builtin.qualifiers = mergeQualifiers(builtin.qualifiers, qualifiers);
    if (sameType(builtin.type, type)) return builtin;
  }
  const earlier = builtin ?? parser.scope.names.get(at.text);
  if (earlier?.kind !== 'variable' || earlier.type.kind !== 'array' || earlier.type.length > 0) return undefined;
  if (type.kind !== 'array' || storage !== earlier.storage || !sameType(type.element, earlier.type.element))
    return undefined;
  if (type.length <= (earlier.largestIndex ?? 0)) fail('glsl/array', `'${at.text}' is already used past this size`, at);
  checkValueType(parser, type, qualifiers, at);
  earlier.type.length = type.length;
  return earlier;
}

function checkSameLayout(
  { name, qualifiers: earlier }: Variable,
  later: Qualifiers,
  at: Token,
  wasNamed: boolean,
): void {
  const spell = ({ layout }: Qualifiers): string => [...layout.keys()].sort().join();
  if (earlier.words.size > 0 && spell(earlier) !== spell(later))
    fail('glsl/redeclared', `'${name}' was redeclared with another layout`, at);
  if (earlier.words.size === 0 && wasNamed)
    fail('glsl/redeclared', `'${name}' must be redeclared before its first use`, at);
}
