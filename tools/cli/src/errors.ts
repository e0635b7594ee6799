/** The command line is wrong, or names nothing: exit status 2. Every other error is status 1. */
export class UsageError extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
