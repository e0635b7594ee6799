import { withoutAliases } from '../parse/words.js';
import { Op, type SpirvModule } from './module.js';

/** Gives the user's own names back, for naga to make them legal in each target, and calls the entry `bp_run`. */
export function restoreNames(module: SpirvModule): void {
  module.instructions = module.instructions.map((instruction) => {
    const start = instruction[0] === Op.Name ? 2 : instruction[0] === Op.MemberName ? 3 : 0;
    if (start === 0) return instruction;
    const name = readString(instruction.slice(start));
    const restored = name === 'main' && start === 2 ? 'bp_run' : readable(name);
    return restored === name ? instruction : [...instruction.slice(0, start), ...writeString(restored)];
  });
}

function readable(lowered: string): string {
  // glslang appends a function's parameter types.
  const name = lowered.replace(/\(.*/, '');
  const own = withoutAliases(name);
  const clashes = /^_*(webgl|naga|group_|vs2fs|p2vs|fs2p|tmp_return)|^main$/.test(own);
  return clashes || (own !== name && /^(bp|GL)_/.test(own)) ? `user_${own}` : own;
}

function readString(words: readonly number[]): string {
  let text = '';
  for (const word of words) for (let rest = word; rest !== 0; rest >>>= 8) text += String.fromCharCode(rest & 0xff);
  return text;
}

function writeString(text: string): number[] {
  const words = new Array<number>((text.length >> 2) + 1).fill(0);
  for (let index = 0; index < text.length; index++) words[index >> 2] |= text.charCodeAt(index) << (8 * (index & 3));
  return words;
}
