const leafSize = 6;
const deepest = 60;

/** A bounding volume hierarchy that finds the boxes near a point. */
export class BoxTree {
  readonly #boxes: Float32Array;
  readonly #items: Uint32Array;
  /** For each node, its box; and where its items start and end, or, in an inner one, 0 − its second child. */
  #bounds = new Float32Array(6 * 64);
  #ranges = new Int32Array(2 * 64);
  #count = 0;
  readonly #stack = new Int32Array(2 * deepest);

  /** Six numbers for each box: its least corner, then its greatest. */
  constructor(boxes: Float32Array) {
    this.#boxes = boxes;
    this.#items = new Uint32Array(boxes.length / 6);
    for (let item = 0; item < this.#items.length; item++) this.#items[item] = item;
    this.#build(0, this.#items.length, 0);
  }

  /** Fills `found` with boxes that lie within `reach` of a point along each axis, and gives their number. */
  near(x: number, y: number, z: number, reach: number, found: Uint32Array): number {
    const boxes = this.#boxes;
    const bounds = this.#bounds;
    const ranges = this.#ranges;
    const stack = this.#stack;
    let count = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (!touches(bounds, 6 * node, x, y, z, reach)) continue;
      if (ranges[2 * node] < 0) {
        stack[top++] = -ranges[2 * node];
        stack[top++] = node + 1;
        continue;
      }
      for (let at = ranges[2 * node]; at < ranges[2 * node + 1]; at++) {
        if (touches(boxes, 6 * this.#items[at], x, y, z, reach)) found[count++] = this.#items[at];
        if (count === found.length) return count;
      }
    }
    return count;
  }

  #build(start: number, end: number, depth: number): number {
    const node = this.#count++;
    if (2 * node === this.#ranges.length) {
      const [bounds, ranges] = [this.#bounds, this.#ranges];
      (this.#bounds = new Float32Array(2 * bounds.length)).set(bounds);
      (this.#ranges = new Int32Array(2 * ranges.length)).set(ranges);
    }
    if (end - start <= leafSize || depth === deepest) {
      this.#ranges[2 * node] = start;
      this.#ranges[2 * node + 1] = end;
      this.#bounds.fill(Infinity, 6 * node, 6 * node + 3).fill(-Infinity, 6 * node + 3, 6 * node + 6);
      for (let at = start; at < end; at++) grow(this.#bounds, 6 * node, this.#boxes, 6 * this.#items[at]);
      return node;
    }
    const middle = this.#split(start, end);
    this.#build(start, middle, depth + 1);
    const second = this.#build(middle, end, depth + 1);
    this.#ranges[2 * node] = -second;
    this.#bounds.copyWithin(6 * node, 6 * node + 6, 6 * node + 12);
    grow(this.#bounds, 6 * node, this.#bounds, 6 * second);
    return node;
  }

  /** Parts the items at the mean of their middles, along the axis on which a sample of them spreads most. */
  #split(start: number, end: number): number {
    const [boxes, items] = [this.#boxes, this.#items];
    const stride = Math.ceil((end - start) / 16);
    let axis = 0;
    let cut = 0;
    let widest = -1;
    for (let each = 0; each < 3; each++) {
      let low = Infinity;
      let high = -Infinity;
      let sum = 0;
      let samples = 0;
      for (let at = start; at < end; at += stride, samples++) {
        const middle = boxes[6 * items[at] + each] + boxes[6 * items[at] + each + 3];
        if (middle < low) low = middle;
        if (middle > high) high = middle;
        sum += middle;
      }
      if (high - low <= widest) continue;
      axis = each;
      cut = sum / samples;
      widest = high - low;
    }
    const middle = partition(boxes, items, start, end, axis, cut);
    return middle > start && middle < end ? middle : (start + end) >> 1;
  }
}

/** Puts first the items whose middle is below the cut, and gives where the others start. */
function partition(
  boxes: Float32Array,
  items: Uint32Array,
  start: number,
  end: number,
  axis: number,
  cut: number,
): number {
  let middle = start;
  for (let at = start; at < end; at++) {
    const item = items[at];
    if (boxes[6 * item + axis] + boxes[6 * item + axis + 3] >= cut) continue;
    items[at] = items[middle];
    items[middle++] = item;
  }
  return middle;
}

function touches(boxes: Float32Array, at: number, x: number, y: number, z: number, reach: number): boolean {
  return (
    x + reach >= boxes[at] &&
    x - reach <= boxes[at + 3] &&
    y + reach >= boxes[at + 1] &&
    y - reach <= boxes[at + 4] &&
    z + reach >= boxes[at + 2] &&
    z - reach <= boxes[at + 5]
  );
}

function grow(target: Float32Array, to: number, source: Float32Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (source[from + axis] < target[to + axis]) target[to + axis] = source[from + axis];
    if (source[from + axis + 3] > target[to + axis + 3]) target[to + axis + 3] = source[from + axis + 3];
  }
}
