import type { SizeFormula } from '@biprism/device';
import { fail } from '../source/report.js';
import type { Span } from '../source/source-text.js';

const functions = ['floor', 'ceil', 'round', 'abs', 'min', 'max', 'pow', 'sqrt'];

/** Reads a pass's `WIDTH` or `HEIGHT`, such as `max(floor($WIDTH / 4), 1)`, into data that a player needs no parser for. */
export function parseSize(text: string, variables: readonly string[], at: Span): SizeFormula {
  const tokens = (text.match(/[\d.]+(?:e[-+]?\d+)?|\$?\w+|\S/g) ?? []).reverse();
  const refuse = (problem: string): never =>
    fail('dialect/header', `the size '${text}' ${problem}`, at, [
      `it may hold numbers, $WIDTH, $HEIGHT, inputs such as $quality, + - * / and ${functions.join(', ')}`,
    ]);
  const accept = (...wanted: string[]): string | undefined =>
    wanted.includes(tokens.at(-1)!) ? tokens.pop() : undefined;

  function chain(operators: string[], operand: () => SizeFormula): SizeFormula {
    let left = operand();
    for (let operator; (operator = accept(...operators));) left = [operator, left, operand()];
    return left;
  }
  const sum = (): SizeFormula => chain(['+', '-'], () => chain(['*', '/'], factor));

  function list(): SizeFormula[] {
    const parts = [sum()];
    while (accept(',')) parts.push(sum());
    return accept(')') ? parts : refuse("lacks a ')'");
  }

  function factor(): SizeFormula {
    const token = tokens.pop() ?? refuse('ends too soon');
    if (token === '-') return ['-', 0, factor()];
    if (token === '(') return list()[0];
    if (functions.includes(token) && accept('(')) return [token, ...list()];
    if (token.startsWith('$') && variables.includes(token.slice(1))) return token.slice(1);
    return Number.isFinite(Number(token)) ? Number(token) : refuse(`cannot hold '${token}'`);
  }

  const formula = sum();
  return tokens.length === 0 ? formula : refuse(`cannot hold '${tokens.at(-1)}'`);
}
