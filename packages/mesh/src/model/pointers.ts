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

/** From the words of glTF's JSON to those of a model, in a pointer. */
const renamings: readonly [RegExp, string][] = [
  [/^\/extensions\/KHR_lights_punctual(?=\/)/, ''],
  [/(?<=^\/nodes\/\d+)\/extensions\/KHR_node_visibility(?=\/)/, ''],
  [/(?<=^\/materials\/\d+)(?:\/pbrMetallicRoughness)?(\/(?:baseColor|metallic|roughness|emissive))Factor/, '$1'],
  [/(?<=^\/materials\/\d+)\/pbrMetallicRoughness(?=\/)/, ''],
  [/(?<=Texture)\/scale$/, '/strength'],
  [/\/extensions\/KHR_texture_transform(?=\/)/, '/transform'],
];

/** The keys that lead from a model to what a pointer changes. */
export function pathOf(pointer: string): string[] {
  const renamed = renamings.reduce((text, [pattern, words]) => text.replace(pattern, words), pointer);
  return renamed
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

type Members = Readonly<Record<string, unknown>> | undefined;

/** The numbers at a path, if there are any. */
export function valueAt(root: object, path: readonly string[]): number[] | undefined {
  const values = [path.reduce((value: unknown, key) => (value as Members)?.[key], root)].flat();
  return values.every((value) => typeof value === 'number' || typeof value === 'boolean')
    ? values.map(Number)
    : undefined;
}

/** A copy with other numbers at a path. It shares all else. */
export function withValue<T>(root: T, [key, ...rest]: readonly string[], value: readonly number[] | undefined): T {
  if (!value) return root;
  const member =
    rest.length > 0 ? withValue((root as Members)?.[key], rest, value) : value.length > 1 ? value : value[0];
  return (Array.isArray(root) ? Object.assign([...root], { [Number(key)]: member }) : { ...root, [key]: member }) as T;
}
