/** Splits a pointer such as `/nodes/3/weights/1` into its list, its index there, and the rest. */
export function splitPointer(pointer: string): { list: string; index: number; rest: string } | undefined {
  const [, list, index, rest] = /^\/(\w+)\/(\d+)\/(.+)$/s.exec(pointer) ?? [];
  return list ? { list, index: Number(index), rest } : undefined;
}

/** The node whose visibility a pointer changes, or one of whose morph weights. */
export function nodeTargetOf(pointer: string): { node: number; weight?: number } | undefined {
  const { list, index: node = 0, rest = '' } = splitPointer(pointer) ?? {};
  if (list !== 'nodes') return undefined;
  if (rest === 'extensions/KHR_node_visibility/visible') return { node };
  return /^weights\/\d+$/.test(rest) ? { node, weight: Number(rest.slice(8)) } : undefined;
}

/** The pointer after its list was renumbered. `placeOf` may give `undefined` for an index that stays. */
export function movePointer(
  pointer: string,
  placeOf: (list: string, index: number, rest: string) => number | undefined,
): string {
  const parts = splitPointer(pointer);
  if (!parts) return pointer;
  return `/${parts.list}/${placeOf(parts.list, parts.index, parts.rest) ?? parts.index}/${parts.rest}`;
}
