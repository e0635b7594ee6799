import { BufferWriter } from './buffers.js';

export type Json = Record<string, unknown>;

/** A glTF file in the making. */
export class Draft {
  readonly buffers = new BufferWriter();
  /** By name, whether a reader must know it. */
  readonly extensions = new Map<string, boolean>();
  readonly #lists = new Map<string, { items: Json[]; places: Map<string, number> }>();

  use(extension: string, required = false): void {
    this.extensions.set(extension, required || (this.extensions.get(extension) ?? false));
  }

  /** Appends to one of the file's lists, and gives the index. */
  add(list: string, item: Json): number {
    return this.#list(list).items.push(item) - 1;
  }

  /** Like `add`, but an equal item is reused. */
  share(list: string, item: Json): number {
    const { places } = this.#list(list);
    const key = JSON.stringify(item);
    if (!places.has(key)) places.set(key, this.add(list, item));
    return places.get(key) as number;
  }

  /** Absent when empty, as glTF allows no empty list. */
  list(name: string): Json[] | undefined {
    return this.#lists.get(name)?.items;
  }

  #list(name: string): { items: Json[]; places: Map<string, number> } {
    const list = this.#lists.get(name) ?? { items: [], places: new Map() };
    this.#lists.set(name, list);
    return list;
  }
}

/** The value, unless it is the default that need not be written. */
export function unless<T>(value: T, usual: unknown): T | undefined {
  return JSON.stringify(value) === JSON.stringify(usual) ? undefined : value;
}
