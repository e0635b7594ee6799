import { Integers, type Floats } from '../../io/growing.js';

/** ZBrush's vertex colours: `#MRGB` comments with eight hex digits for each vertex, the first two being a mask. */
export class Polypaint {
  readonly #words = new Integers();
  /** For each run of such comments, how many vertices came before it, and where its colours end. */
  readonly #blocks = new Map<number, number>();

  /** Says whether the text was colours. */
  add(text: string, vertices: number): boolean {
    if (!/^[\da-f]+$/i.test(text) || text.length % 8 !== 0) return false;
    for (let at = 0; at < text.length; at += 8) this.#words.push(parseInt(text.slice(at + 2, at + 8), 16));
    this.#blocks.set(vertices, this.#words.length);
    return true;
  }

  get count(): number {
    return this.#words.length;
  }

  /** Where some objects are not painted, each run of colours belongs to the vertices just before it. */
  paint(colors: Floats, vertices: number, unit: number): void {
    colors.padTo(4 * vertices, NaN);
    let [vertex, at] = [0, 0];
    for (const [before, end] of this.#blocks) {
      if (this.count < vertices) vertex = Math.max(vertex, before - (end - at));
      for (; at < end && vertex < vertices; at++, vertex++) {
        for (let channel = 0; channel < 3; channel++) {
          colors.data[4 * vertex + channel] = (((this.#words.data[at] >> (16 - 8 * channel)) & 255) * unit) / 255;
        }
      }
    }
  }
}
