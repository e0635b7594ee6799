// The page's state lives in its address, so that any view can be shared.

export function parameter(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) || undefined;
}

/** This page's address with one parameter changed, or removed. */
export function addressWith(name: string, value: string | undefined): string {
  const query = new URLSearchParams(location.search);
  if (value === undefined) query.delete(name);
  else query.set(name, value);
  return `?${query}`;
}

export function setParameter(name: string, value: string | undefined): void {
  try {
    history.replaceState(null, '', addressWith(name, value));
  } catch {
    // Safari refuses after 100 changes in a short time, which a held key makes. The next change catches up.
  }
}

/** The address of an example, or of the index. Only the choice of backend carries over. */
export function addressOf(example?: string): string {
  const query = new URLSearchParams(example ? { example } : {});
  const backend = parameter('backend');
  if (backend) query.set('backend', backend);
  return `./index.html?${query}`.replace(/\?$/, '');
}

/** The id of a part's section in the index. */
export const anchorOf = (part: string): string => `part-${part.toLowerCase().replaceAll(' ', '-')}`;
