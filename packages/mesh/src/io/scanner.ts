import { MeshError, quote } from './mesh-error.js';
import type { Reading } from './reading.js';
import { decodeText } from './text.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const HASH = 35;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const LOWER_E = 101;

const largestFloat = 3.4028235e38;
const powersOfTen = Float64Array.from({ length: 309 }, (_, power) => Number(`1e${power}`));

/** Reads words and numbers from lines of text, straight from the bytes. Past the end it sees zeros. */
export class Scanner {
  readonly bytes: Uint8Array;
  readonly name: string;
  at = 0;
  #guessedAt: number | undefined;

  constructor(bytes: Uint8Array, name: string) {
    this.bytes = bytes;
    this.name = name;
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  /** Counted only when a message needs it. */
  lineAt(at = this.at): number {
    const { bytes } = this;
    let line = 1;
    for (let index = 0; index < Math.min(at, bytes.length - 1); index++) {
      if (bytes[index] === LF || (bytes[index] === CR && bytes[index + 1] !== LF)) line++;
    }
    return line;
  }

  fail(reason: string, at = this.at): never {
    throw new MeshError(this.name, { line: this.lineAt(at) }, reason);
  }

  /** Fails at the next word, which is not what the format wants there. */
  expected(what: string): never {
    const word = this.word();
    this.fail(
      `expected ${what}, but ${word ? `found ${quote(word)}` : this.done ? 'the file ends' : 'the line ends'}.`,
    );
  }

  /** Skips blanks and continued line ends, and says whether the line has more before any comment. */
  more(): boolean {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at] | 0;
    while (byte === SPACE || byte === TAB) byte = bytes[++at] | 0;
    this.at = at;
    if (byte === BACKSLASH || byte > 127) return this.#moreAfterOddBlanks();
    return byte > SPACE && byte !== HASH;
  }

  /** Moves to the next word on any line, and says whether there is one. */
  nextWord(): boolean {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.at = at;
    return at < bytes.length && (bytes[at] < 128 || this.more() || this.nextWord());
  }

  /** Moves to the end of the line. */
  skipLine(): void {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    this.at = at;
  }

  word(): string {
    this.more();
    const start = this.at;
    while (this.bytes[this.at] > SPACE) this.at++;
    if (this.at - start > 32) return decodeText(this.bytes.subarray(start, Math.min(this.at, start + 1024)));
    let word = '';
    for (let at = start; at < this.at; at++) {
      if (this.bytes[at] > 127) return decodeText(this.bytes.subarray(start, this.at));
      word += String.fromCharCode(this.bytes[at]);
    }
    return word;
  }

  /** Takes the next word if it is this lower-case one, in any case. */
  take(word: string): boolean {
    const { bytes, at } = this;
    for (let index = 0; index < word.length; index++) {
      if ((bytes[at + index] | 32) !== word.charCodeAt(index)) return false;
    }
    if (bytes[at + word.length] > SPACE) return false;
    this.at += word.length;
    return true;
  }

  /** The rest of the line, trimmed. Names may hold spaces and `#`. */
  rest(mostBytes = 65536): string {
    this.more();
    const start = this.at;
    this.skipLine();
    const text = decodeText(
      this.bytes.subarray(start, Math.min(this.at, start + mostBytes)),
      () => (this.#guessedAt ??= start),
    ).trim();
    if (!/(^|\s)\\$/.test(text) || this.done) return text;
    this.at += this.bytes[this.at] === CR && this.bytes[this.at + 1] === LF ? 2 : 1;
    return `${text.slice(0, -1)}${this.rest()}`.trim();
  }

  warnOfGuessedNames(reading: Reading): void {
    if (this.#guessedAt === undefined) return;
    const reason = 'a name is not UTF-8, so it is read as Windows-1252. If it looks wrong, save the file as UTF-8.';
    reading.warn(reason, { line: this.lineAt(this.#guessedAt) });
  }

  /** The next number on the line. It must fit a float. */
  finite(what: string): number {
    const start = this.at;
    const value = this.number(what);
    if (value >= -largestFloat && value <= largestFloat) return value;
    this.at = start;
    return this.expected(`${what} that is a finite number`);
  }

  /** The next number on the line. Any spelling of NaN or infinity gives NaN. A decimal comma is a decimal point. */
  number(what: string): number {
    const { bytes } = this;
    let { at } = this;
    let byte = bytes[at] | 0;
    while (byte === SPACE) byte = bytes[++at] | 0;
    const start = at;
    const negative = byte === MINUS;
    if (negative || byte === PLUS) byte = bytes[++at] | 0;
    const firstDigit = at;
    let value = 0;
    for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at] | 0) value = value * 10 + (byte - ZERO);
    let digits = at - firstDigit;
    if (byte === POINT || (byte === COMMA && (bytes[at + 1] - ZERO) >>> 0 < 10 && at + 1 < bytes.length)) {
      const point = at;
      for (byte = bytes[++at] | 0; (byte - ZERO) >>> 0 < 10; byte = bytes[++at] | 0) value = value * 10 + (byte - ZERO);
      digits += at - point - 1;
      if (digits < 300) value /= powersOfTen[at - point - 1];
    }
    if ((byte | 32) === LOWER_E && digits > 0) {
      byte = bytes[++at] | 0;
      const down = byte === MINUS;
      if (down || byte === PLUS) byte = bytes[++at] | 0;
      const firstOfPower = at;
      let power = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at] | 0) power = power * 10 + (byte - ZERO);
      if (at === firstOfPower || power > 308) digits = 0;
      else value = down ? value / powersOfTen[power] : value * powersOfTen[power];
    }
    if (byte > SPACE || digits === 0 || digits >= 300) return this.#oddNumber(start, what);
    this.at = at;
    return negative ? -value : value;
  }

  #oddNumber(start: number, what: string): number {
    this.at = start;
    if (!this.more()) this.expected(what);
    if (this.at > start) return this.number(what);
    const rest = decodeText(this.bytes.subarray(start, start + 1024));
    const special = /^[+-]?(nan(\(\w*\))?|inf(inity)?|1[.,]#(ind|inf|qnan|snan|qo|io|j)\d*)(?!\S)/i.exec(rest);
    const plain = /^[+-]?(\d+([.,]\d+|\.)?|\.\d+)(e[+-]?\d+)?(?=[\s#\\]|$)/i.exec(rest);
    const found = special ?? plain ?? this.expected(what);
    this.at += found[0].length;
    return special ? NaN : Number(found[0].replace(',', '.'));
  }

  #moreAfterOddBlanks(): boolean {
    const { bytes } = this;
    for (;;) {
      let next = this.at + 1;
      const byte = bytes[this.at] | 0;
      if (byte === BACKSLASH) {
        while (bytes[next] === SPACE || bytes[next] === TAB) next++;
        if (bytes[next] !== LF && bytes[next] !== CR && next < bytes.length) return true;
        next += bytes[next] === CR && bytes[next + 1] === LF ? 2 : 1;
      } else if (byte === 0xef && bytes[next] === 0xbb && bytes[next + 1] === 0xbf) {
        // Files that were joined keep their byte-order marks.
        next += 2;
      } else if (byte === 0xc2 && bytes[next] === 0xa0) {
        // Text copied from a web page has no-break spaces.
        next += 1;
      } else if (byte !== SPACE && byte !== TAB) {
        return byte > SPACE && byte !== HASH;
      }
      this.at = next;
    }
  }
}
