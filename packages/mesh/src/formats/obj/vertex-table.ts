import { Integers } from '../../io/growing.js';

// Past this many vertices at one position a duplicate is cheaper than the search.
const longestSearch = 64;

/** Numbers the distinct triples of a position and two other indices, in the order that they first come. */
export class VertexTable {
  readonly positions = new Integers();
  readonly seconds = new Integers();
  readonly thirds = new Integers();
  readonly #newestAt: Int32Array;
  readonly #older = new Integers();

  constructor(positionCount: number) {
    this.#newestAt = new Int32Array(positionCount).fill(-1);
  }

  find(position: number, second: number, third: number): number {
    let vertex = this.#newestAt[position];
    for (let step = 0; vertex >= 0 && step < longestSearch; step++) {
      if (this.seconds.data[vertex] === second && this.thirds.data[vertex] === third) return vertex;
      vertex = this.#older.data[vertex];
    }
    this.#older.push(this.#newestAt[position]);
    this.#newestAt[position] = this.positions.length;
    this.positions.push(position);
    this.seconds.push(second);
    this.thirds.push(third);
    return this.positions.length - 1;
  }

  clear(): void {
    for (let vertex = 0; vertex < this.positions.length; vertex++) this.#newestAt[this.positions.data[vertex]] = -1;
    this.positions.length = this.seconds.length = this.thirds.length = this.#older.length = 0;
  }
}
