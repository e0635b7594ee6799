import type { NumberType } from '../script.js';
import { Inexpressible } from './inexpressible.js';

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

function readInteger(word: string): number {
  const match = /^([-+]?)(0x[\da-f]+|\d+)/i.exec(word);
  if (!match) throw new Inexpressible(`'${word}' is no integer`);
  const size = /^0\d/.test(match[2]) ? parseInt(match[2], 8) : Number(match[2]);
  return match[1] === '-' ? -size : size;
}

function readFloat(word: string): number {
  if (/^[-+]?inf/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  const value = parseFloat(word);
  if (Number.isNaN(value) && !/^[-+]?nan/i.test(word)) throw new Inexpressible(`'${word}' is no number`);
  return value;
}

/** The 32 bits of a number. In piglit, a hexadecimal float is its bit pattern. */
export function readBits(word: string, type: NumberType): number {
  if (type !== 'float' || /^0x/i.test(word)) return readInteger(word) >>> 0;
  float[0] = readFloat(word);
  return floatBits[0];
}

/** The first `count` words. Brackets and commas only separate, and what follows is ignored. */
export function readWords(text: string, count: number): string[] {
  const words = text.match(/[^\s(),;]+/g) ?? [];
  if (words.length < count) throw new Inexpressible(`a line has fewer than the ${count} numbers that it needs`);
  return words.slice(0, count);
}

export function readFloats(text: string, count: number): number[] {
  return readWords(text, count).map((word) => {
    floatBits[0] = readBits(word, 'float');
    return float[0];
  });
}
