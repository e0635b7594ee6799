import { limits } from '../contract/limits.js';
import { fail } from '../source/report.js';
import type { Token } from '../tokens/lexer.js';
import { binaryPrecedence, integerValue } from '../tokens/operators.js';

const operations: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '||': (a, b) => a !== 0 || b !== 0,
  '&&': (a, b) => a !== 0 && b !== 0,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': Math.imul,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

/** The values of the integer expressions in a directive's expanded tokens: one for `#if`, up to two for `#line`. */
export function evaluateDirective(tokens: readonly Token[], directive: Token, most: number, es: boolean): number[] {
  let position = 0;
  let depth = 0;

  function unexpected(token: Token | undefined, wanted: string): never {
    const message = `expected ${wanted} in '#${directive.text}'${token ? `, not '${token.text}'` : ''}`;
    return fail('preprocess/conditional', message, token ?? tokens.at(-1) ?? directive);
  }

  // `live` is false on the side that a short circuit skips, where nothing is a fault.
  function operand(live: boolean): number {
    const token = tokens[position++] ?? unexpected(undefined, 'an integer');
    if (token.kind === 'name') {
      if (es && live) {
        fail('preprocess/conditional', `'${token.text}' is not defined, which GLSL ES does not read as 0`, token, [
          `test it with 'defined(${token.text})'`,
        ]);
      }
      return 0;
    }
    if (token.kind === 'number') return (integerValue(token.text) ?? unexpected(token, 'an integer')) | 0;
    if (!['(', '+', '-', '~', '!'].includes(token.text)) unexpected(token, 'an integer');
    if (++depth > limits.nesting) fail('limit/nesting', `nested more than ${limits.nesting} deep`, token);
    const value = token.text === '(' ? expression(1, live) : operand(live);
    depth--;
    if (token.text === '(' && tokens[position++]?.text !== ')') unexpected(tokens[position - 1], "')'");
    return token.text === '-' ? -value | 0 : token.text === '~' ? ~value : token.text === '!' ? Number(!value) : value;
  }

  function expression(lowest: number, live: boolean): number {
    let left = operand(live);
    for (let token; (token = tokens[position]) && Object.hasOwn(operations, token.text);) {
      const precedence = binaryPrecedence.get(token.text)!;
      if (precedence < lowest) break;
      position++;
      const skipped = token.text === (left ? '||' : '&&');
      const right = expression(precedence + 1, live && !skipped);
      if (live && right === 0 && '/%'.includes(token.text)) fail('preprocess/conditional', 'division by zero', token);
      left = Number(operations[token.text](left, right)) | 0;
    }
    return left;
  }

  const values = [expression(1, true)];
  while (position < tokens.length && values.length < most) values.push(expression(1, true));
  if (position < tokens.length) unexpected(tokens[position], 'the end of the line');
  return values;
}
