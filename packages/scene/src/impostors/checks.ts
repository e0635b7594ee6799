import { checkChoice, fail, suggest } from '@biprism/device/backend';

/** What a number may be. */
export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

/** Whether a value is a number in the range that also fits a 32-bit float. */
export function isWithin(value: unknown, { min = -3e38, max = 3e38, whole }: Range): value is number {
  return typeof value === 'number' && value >= min && value <= max && (!whole || Number.isInteger(value));
}

export function describeRange({ min, max, whole }: Range, count = 1): string {
  const noun = `${count > 1 ? count : 'a'} ${whole ? 'whole' : 'finite'} number${count > 1 ? 's' : ''}`;
  if (min === undefined) return noun;
  return max === undefined ? `${noun} of ${min} or more` : `${noun} from ${min} to ${max}`;
}

export function checkNumber(subject: string, name: string, value: unknown, range: Range): number {
  if (isWithin(value, range)) return value;
  return fail('option/range', subject, `${name} must be ${describeRange(range)}, but is ${String(value)}.`);
}

/** Returns whether the value is the second choice. The first is the default. */
export function isSecond(subject: string, name: string, value: string | undefined, choices: string[]): boolean {
  return value !== undefined && checkChoice(subject, name, value, choices) === choices[1];
}

/** A misspelt name would otherwise be ignored without a word. */
export function checkNames(subject: string, what: string, given: object, known: readonly string[]): void {
  for (const name in given) {
    if (!known.includes(name)) fail('option/unknown', subject, `no ${what} "${name}". ${suggest(name, known)}`);
  }
}
