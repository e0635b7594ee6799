// What the printers share: text that knows its slots, legal names, and the layout of statements.
import type { Slot } from '@biprism/device/backend';
import type { Expression, Statement } from '../tree/tree.js';

/** Text in pieces. One may be a declared slot, or know the node that it came from. */
export type Text = string | undefined | false | readonly Text[] | Marked;

export interface Marked {
  readonly slot?: string;
  readonly origin?: Expression | Statement;
  readonly text: Text;
}

export const slotText = (slot: string | undefined, text: Text = ''): Text =>
  slot === undefined ? text : { slot, text };

export function joined(parts: readonly Text[], separator: string): Text {
  return parts.map((part, index) => (index > 0 ? [separator, part] : part));
}

export interface StageText {
  readonly code: string;
  readonly slots: readonly Slot[];
}

export function flatten(whole: Text): StageText {
  let code = '';
  let start = 0;
  const slots: [string, number, number][] = [];
  function add(text: Text): void {
    if (typeof text === 'string') code += text;
    else if (Array.isArray(text)) for (let index = 0; index < text.length; index++) add(text[index]);
    else if (text) {
      const { slot, text: inner } = text as Marked;
      const entry = slot !== undefined && slots[slots.push([slot, code.length - start, 0]) - 1];
      const from = entry ? (start = code.length) : 0;
      add(inner);
      if (entry) entry[2] = code.length - from;
    }
  }
  add([whole, slotText('')]);
  return { code, slots };
}

/** The shortest decimal that rounds to the same float, with a point or an exponent. */
export function floatText(value: number): string {
  // The shortest for the largest float lies above it, and browsers refuse that or read it as infinity.
  if (value > 3.4028234e38) return '3.4028234e38';
  let short = value;
  for (let digits = 1; digits <= 9; digits++) {
    short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) break;
  }
  const text = short >= 1e9 ? short.toExponential().replace('+', '') : String(short);
  return text.includes('.') || text.includes('e') ? text : `${text}.0`;
}
