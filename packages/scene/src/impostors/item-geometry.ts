import { fail } from '@biprism/device/backend';
import type { GeometryBounds, Gpu } from '../extension.js';
import { Geometry } from '../index.js';
import { checkNames, checkNumber, isWithin } from './checks.js';
import { ItemBounds, type ItemKind } from './item-bounds.js';
import { chunkShift, ItemCopy } from './item-copy.js';
import type { Items, ItemSource } from './items.js';
import { describeRecords } from './record-copy.js';
import { refuseField } from './record-layout.js';

/** The items of a set. It notes when each chunk last changed, so that every device can catch up by itself. */
export class ItemGeometry<Item> extends Geometry implements Items<Item> {
  floats = new Float32Array(0);
  /** For each chunk of items: the `contents` that it last changed in. */
  stamps = new Float64Array(0);
  readonly measures: ItemBounds;
  override readonly ownInstances = true;
  #length = 0;

  /** A new list, or the given one where it is to be shared. */
  static from<Item>(subject: string, kind: ItemKind, source: ItemSource<Item>): ItemGeometry<Item> {
    if (source instanceof ItemGeometry) {
      if (source.kind === kind) return source as ItemGeometry<Item>;
      fail('item/type', subject, `it cannot share the items of ${source.title}, which are of another kind.`);
    }
    if (typeof source !== 'object' || !source || !(Symbol.iterator in source)) {
      fail('item/type', subject, `it takes a list of { ${kind.layout.names.join(', ')} }, not ${String(source)}.`);
    }
    const items = new ItemGeometry<Item>(subject, kind);
    for (const item of source) items.push(item);
    items.#resize(items.length);
    return items;
  }

  constructor(
    readonly title: string,
    readonly kind: ItemKind,
  ) {
    super(describeRecords(kind.layout));
    this.measures = new ItemBounds(kind);
  }

  get capacity(): number {
    return this.floats.length / this.kind.layout.length;
  }

  get length(): number {
    return this.#length;
  }

  set length(length: number) {
    checkNumber(this.title, 'length', length, { min: 0, max: this.#length, whole: true });
    this.measures.drop(this.#length - length);
    this.#length = length;
    this.update();
  }

  override get bounds(): GeometryBounds {
    return this.measures.refresh(this.floats, this.#length).bounds;
  }

  get(index: number): Required<Item> {
    return this.kind.layout.read(this.floats, this.#check(index)) as Required<Item>;
  }

  set(index: number, changes: Partial<Item>): this {
    this.kind.layout.write(this.title, this.floats, this.#check(index), changes, false);
    this.measures.drop(1);
    return this.#changed(index, 1);
  }

  setField(name: keyof Item & string, values: ArrayLike<number>, first = 0): this {
    const { title: subject, floats } = this;
    const { layout } = this.kind;
    checkNames(subject, 'field', { [name]: 0 }, layout.names);
    const field = layout.fields[layout.names.indexOf(name)];
    const { size, offset } = field;
    const count = values?.length / size;
    const room = this.#length - checkNumber(subject, 'first', first, { min: 0, max: this.#length, whole: true });
    if (!Number.isInteger(count) || count > room) {
      const wanted = `a flat list with ${size} for each of up to ${room} items`;
      fail('item/value', subject, `${name} takes ${wanted}, but was given ${values?.length} numbers.`);
    }
    for (let i = 0; i < values.length; i++) {
      if (!isWithin(values[i], field)) refuseField(subject, first + Math.floor(i / size), field, values[i]);
    }
    for (let from = 0, to = first * layout.length + offset; from < values.length; from += size, to += layout.length) {
      for (let i = 0; i < size; i++) floats[to + i] = values[from + i];
    }
    this.measures.drop(count);
    return this.#changed(first, count);
  }

  push(item: Item): number {
    const index = this.#length;
    if (index === this.capacity) this.#resize(Math.ceil(1.5 * index) + 1);
    this.kind.layout.write(this.title, this.floats, index, item as object, true);
    this.#length++;
    this.#changed(index, 1);
    return index;
  }

  remove(index: number): this {
    const size = this.kind.layout.length;
    const last = this.#length - 1;
    this.floats.copyWithin(this.#check(index) * size, last * size, (last + 1) * size);
    this.length = last;
    return index < last ? this.#changed(index, 1) : this;
  }

  override upload(gpu: Gpu): ItemCopy {
    const copy = new ItemCopy(gpu, this.kind.layout, this.capacity, this.title);
    copy.refill(this);
    return copy;
  }

  #check(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.#length) return index;
    return fail('item/index', this.title, `there is no item ${index}, as it has ${this.#length}. Add one with push.`);
  }

  #changed(first: number, count: number): this {
    this.update();
    const last = (first + count - 1) >> chunkShift;
    for (let chunk = first >> chunkShift; chunk <= last; chunk++) this.stamps[chunk] = this.contents;
    this.measures.include(this.floats, first, count, this.#length);
    return this;
  }

  #resize(capacity: number): void {
    const floats = new Float32Array(capacity * this.kind.layout.length);
    floats.set(this.floats.subarray(0, floats.length));
    this.floats = floats;
    // Copies are made anew for another capacity, so the old stamps are of no use.
    this.stamps = new Float64Array((capacity >> chunkShift) + 1);
    this.update();
  }
}
