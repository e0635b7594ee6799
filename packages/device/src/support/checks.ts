import { fail, suggest } from './errors.js';

/** A misspelt option would otherwise be ignored without a word. */
export function checkOptions<T extends object>(
  subject: string,
  options: T,
  known: readonly (keyof T & string)[],
): void {
  for (const key in options) {
    if (!known.includes(key)) fail('option/unknown', subject, `no option "${key}". ${suggest(key, known)}`);
  }
}

/** `checkOptions` for a hot call. It remembers the keys that passed, as the next options mostly have the same. */
export function optionsChecker<T extends object>(
  known: readonly (keyof T & string)[],
): (subject: string, options: T) => void {
  const passed: string[] = [];
  return (subject, options) => {
    let position = 0;
    for (const key in options) {
      if (passed[position] !== key && !known.includes(key)) checkOptions(subject, options, known);
      passed[position++] = key;
    }
  };
}

export function checkChoice<T extends string>(subject: string, name: string, value: T, choices: readonly T[]): T {
  if (!choices.includes(value)) {
    fail('option/invalid', subject, `${name} cannot be "${value}". ${suggest(String(value), choices)}`);
  }
  return value;
}

export function checkInteger(subject: string, name: string, value: number, min: number, max = 0x7fffffff): number {
  if (!Number.isInteger(value) || value < min || value > max) {
    fail('option/range', subject, `${name} must be a whole number from ${min} to ${max}, but is ${value}.`);
  }
  return value;
}

export function checkNumber(subject: string, name: string, value: number, min = -Infinity, max = Infinity): number {
  if (!Number.isFinite(value) || value < min || value > max) {
    const range = max < Infinity ? ` from ${min} to ${max}` : '';
    fail('option/range', subject, `${name} must be a finite number${range}, but is ${value}.`);
  }
  return value;
}

export function checkNumbers(subject: string, name: string, values: ArrayLike<number>, length: number): void {
  if (values?.length !== length) fail('option/invalid', subject, `${name} takes ${length} numbers, not "${values}".`);
  for (let i = 0; i < length; i++) checkNumber(subject, name, values[i]);
}
