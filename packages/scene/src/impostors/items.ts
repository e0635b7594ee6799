/**
 * The spheres, curves or other items of one set. A change sends only the part of the buffer around it. Give the list to
 * a second node, and both draw the one buffer.
 *
 * @example
 * atoms.items.set(3, { radius: 2 });
 * atoms.items.push({ position: [0, 1, 0], radius: 0.5 });
 * atoms.items.setField('position', positions); // x, y, z, x, y, z, …
 */
export interface Items<Item> {
  /** Lower it to drop the last items. */
  length: number;
  /** A copy of an item, with every field. */
  get(index: number): Required<Item>;
  /** Changes the given fields of an item. */
  set(index: number, changes: Partial<Item>): this;
  /** Changes one field of many items, from a flat list of numbers, starting at the item `first` (0). */
  setField(field: keyof Item & string, values: ArrayLike<number>, first?: number): this;
  /** Adds an item, and returns its index. */
  push(item: Item): number;
  /** Drops an item. The last one takes its index. */
  remove(index: number): this;
}

/** What a set starts with: a list or a generator of items, or another set's `items`, to share. */
export type ItemSource<Item> = Iterable<Item> | Items<Item>;
