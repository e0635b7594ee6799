// Passes that both targets share. They run after glslang's verdict, so every node is valid and has a type.
import { prune } from '../analyze/reachable.js';
import type { Signature, Statement } from '../tree/tree.js';
import { foldConstants } from './constants.js';
import { spellOutConversions } from './conversions.js';
import { dropDeadCode } from './dead-code.js';
import { stopLoopsAfterDiscard } from './discard-loops.js';

export function simplify(lowered: readonly Statement[], main: Signature): Statement[] {
  let body = spellOutConversions(prune(lowered, [main]));
  body = dropDeadCode(foldConstants(body, main));
  return stopLoopsAfterDiscard(prune(body, [main]), main);
}
