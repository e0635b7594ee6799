type Numbers = Uint8Array | Int32Array | Float32Array | Float64Array;

/** The array itself if it has that length, else a longer copy. */
export function grown<T extends Numbers>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}
