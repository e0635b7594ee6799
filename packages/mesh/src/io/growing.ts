// One class for each array type, so that each `data` stays monomorphic in the readers' hot loops.

/** A Float32Array that grows. */
export class Floats {
  data = new Float32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  reserve(more: number): void {
    if (this.length + more <= this.data.length) return;
    const data = new Float32Array(Math.max(this.length + more, this.data.length * 4));
    data.set(this.view());
    this.data = data;
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  view(): Float32Array {
    return this.data.subarray(0, this.length);
  }
}

/** An Int32Array that grows. */
export class Integers {
  data = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  reserve(more: number): void {
    if (this.length + more <= this.data.length) return;
    // Pages that are never written take no memory, so large steps cost less than many small ones.
    const data = new Int32Array(Math.max(this.length + more, this.data.length * 4));
    data.set(this.view());
    this.data = data;
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  view(): Uint32Array {
    return new Uint32Array(this.data.buffer, 0, this.length);
  }
}
