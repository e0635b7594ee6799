export function checkInteger(subject: string, name: string, value: number): number {
  if (Number.isInteger(value) && value > 0) return value;
  throw new RangeError(`${subject}: ${name} must be a whole number above 0, not ${value}.`);
}
