import { pruned, type Property } from '../formats/gltf/annotations.js';
import type { ModelAnnotations } from '../model.js';
import type { BufferWriter } from './buffers.js';

export type Json = Record<string, unknown>;

/** A glTF file in the making. */
export class Draft {
  /** The extensions that a reader must know. Those that are only used are found in the finished JSON. */
  readonly required = new Set<string>();
  readonly #lists = new Map<string, { items: Json[]; places: Map<unknown, number> }>();

  constructor(readonly buffers: BufferWriter) {}

  /** Appends to one of the file's lists, and gives the index. */
  add(list: string, item: Json): number {
    return this.#list(list).items.push(item) - 1;
  }

  /** Appends an item that `share` is to find again, even if an equal one is there. */
  seed(list: string, item: Json): number {
    const { places } = this.#list(list);
    const [key, place] = [JSON.stringify(item), this.add(list, item)];
    if (!places.has(key)) places.set(key, place);
    places.set(item, place);
    return place;
  }

  /** Like `add`, but the same or an equal item is reused. */
  share(list: string, item: Json): number {
    const { places } = this.#list(list);
    return places.get(item) ?? places.get(JSON.stringify(item)) ?? this.seed(list, item);
  }

  /** Absent when empty, as glTF allows no empty list. */
  list(name: string): Json[] | undefined {
    return this.#lists.get(name)?.items;
  }

  #list(name: string): { items: Json[]; places: Map<unknown, number> } {
    const list = this.#lists.get(name) ?? { items: [], places: new Map() };
    this.#lists.set(name, list);
    return list;
  }
}

/** The value, unless it is the default that need not be written. */
export function unless<T>(value: T, usual: unknown): T | undefined {
  if (value === undefined || value === usual) return undefined;
  return JSON.stringify(value) === JSON.stringify(usual) ? undefined : value;
}

/** The name, extensions and extras of a glTF object. `more` has the extensions that the writer makes itself. */
export function labelsOf(source: (ModelAnnotations & Property) | undefined, more?: Json): Json {
  const { name, extensions, extras, details } = source ?? {};
  const made = more && pruned(more);
  const all: Json | undefined = made ? { ...extensions, ...made } : extensions && pruned(extensions);
  for (const [key, labels] of details?.inner ? Object.entries(details.inner) : []) {
    if (all?.[key]) all[key] = { ...all[key], ...labels };
  }
  return { name: name || undefined, extensions: all, extras };
}

/** Extras with some keys of the writer's. Extras that are no object have no room for them. */
export function withKeys(extras: unknown, keys: object | undefined): unknown {
  const isRecord = typeof extras === 'object' && !Array.isArray(extras);
  return keys && (extras === undefined || isRecord) ? { ...extras, ...keys } : extras;
}

/** A list's indices in the order of the file that it was read from. */
export function inFileOrder({ length }: readonly unknown[], order: readonly number[] | undefined): number[] {
  const indices = Array.from({ length }, (_, index) => index);
  return order?.length === length ? indices.sort((a, b) => order[a] - order[b]) : indices;
}

/** From each index to its place in a list of them. */
export function placesIn(indices: readonly number[]): number[] {
  const places = new Array<number>(indices.length);
  indices.forEach((index, place) => (places[index] = place));
  return places;
}
