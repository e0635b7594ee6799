// One class for each array type, so that each `data` stays monomorphic in the readers' hot loops.

function withRoom<Data extends Float32Array | Int32Array>(
  { data, length }: { data: Data; length: number },
  more: number,
  Type: new (length: number) => Data,
): Data {
  if (length + more <= data.length) return data;
  // Pages that are never written take no memory, so large steps cost less than many small ones.
  const larger = new Type(Math.max(length + more, data.length * 4));
  larger.set(data.subarray(0, length));
  return larger;
}

/** A Float32Array that grows. */
export class Floats {
  data = new Float32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  reserve(more: number): void {
    this.data = withRoom(this, more, Float32Array);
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
    this.data = withRoom(this, more, Int32Array);
  }

  padTo(length: number, value: number): void {
    while (this.length < length) this.push(value);
  }

  view(): Uint32Array {
    return new Uint32Array(this.data.buffer, 0, this.length);
  }
}
