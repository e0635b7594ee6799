/** Above this many elements, the work dwarfs the making of an array. */
const mostKept = 1 << 12;

/**
 * Gives a function that lends an array of at least some length, with any contents, until its next call. A model of many
 * small parts would otherwise spend most of its time on making and collecting typed arrays.
 */
export function scratch<T>(Type: new (length: number) => T): (length: number) => T {
  let kept: T | undefined;
  return (length) => (length > mostKept ? new Type(length) : (kept ??= new Type(mostKept)));
}
