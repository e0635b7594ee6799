// A depth-only variant needs of a fragment stage only what decides `discard` and `gl_FragDepth`.
import { block, slotStatement } from '../tree/build.js';
import type { Signature, Statement, Variable } from '../tree/tree.js';
import { isDefinition, isJump, someStatement } from '../tree/walk.js';
import { Effects } from './effects.js';

export interface Slice {
  /** With each run of `main`'s statements that serves colour alone as a slot. */
  readonly body: Statement[];
  /** The variables that the other statements name. Absent where all of `main` serves colour. */
  readonly needed?: ReadonlySet<Variable>;
}

export function markColorCode(body: readonly Statement[], main: Signature): Slice {
  const effects = new Effects(body);
  const isDepth = ({ name, system }: Variable): boolean => !!system && name === 'gl_FragDepth';
  const whole = effects.ofCall(main);
  if (!whole.discards && ![...whole.writes].some(isDepth)) return { body: [...body] };

  const needed = new Set<Variable>();
  const marked: Statement[] = [];
  let later = false;
  for (const item of effects.definitions.get(main)!.body[0].body.toReversed()) {
    const { names, writes, discards } = effects.of(item);
    if (item.kind === 'declaration') writes.add(item.variable);
    const skipsLater = later && someStatement(item, (inner) => isJump(inner, 'return'));
    if (discards || skipsLater || [...writes].some((variable) => needed.has(variable) || isDepth(variable))) {
      later = true;
      for (const variable of names) needed.add(variable);
      marked.unshift(item);
    } else {
      const rest = marked[0]?.kind === 'slot' ? marked.shift()!.body : [];
      marked.unshift(slotStatement(item.at, 'color', [item, ...rest]));
    }
  }
  const sliced = (item: Statement): Statement =>
    isDefinition(item) && item.signature === main ? { ...item, body: [block(item.at, marked)] } : item;
  return { body: body.map(sliced), needed };
}
