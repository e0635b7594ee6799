/** docs/conformance.md explains each. All but the first count as failed. */
export const outcomes = [
  'pass',
  'refused',
  'wrong-picture',
  'accepted',
  'browser-error',
  'compiler-crash',
  'inexpressible',
] as const;

export type Outcome = (typeof outcomes)[number];

export interface Verdict {
  readonly outcome: Outcome;
  /** One line, by which failures are grouped. */
  readonly cause?: string;
  /** What is particular to this test. */
  readonly detail?: string;
}

export const passed: Verdict = { outcome: 'pass' };
