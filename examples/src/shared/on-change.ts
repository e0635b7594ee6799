import type { Setting } from './ui.js';

/** Gives a function to call in each frame. It runs `apply` at first, and then only when a setting has changed. */
export function onChange(settings: readonly Setting<unknown>[], apply: () => void): () => void {
  let applied: unknown[] | undefined;
  return () => {
    if (applied?.every((value, i) => value === settings[i].value)) return;
    applied = settings.map(({ value }) => value);
    apply();
  };
}
