import { nearestFirst } from '@biprism/device/backend';

/** A note that offers the nearest name, if one is near enough to be a slip. */
export function suggest(name: string, candidates: Iterable<string>): string[] {
  const slip = Math.min(3, Math.floor(name.length / 3));
  // A shader may hold thousands of long names, and most are ruled out by their length alone.
  const similar = [...candidates].filter((other) => other !== name && Math.abs(other.length - name.length) <= slip);
  const [best] = nearestFirst(name, similar);
  return best && best[1] <= slip ? [`did you mean '${best[0]}'?`] : [];
}
