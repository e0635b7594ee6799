import { mat4, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';

/**
 * OpenGL's matrix stack, in double precision. It has no `pop`: a push lasts as long as its callback.
 * Each operation multiplies on the right, so the last one written is the first that a vertex meets. Angles are radians.
 *
 * @example
 * const stack = new MatrixStack().translate([0, 1, 0]);
 * stack.push(() => draw(stack.rotateY(Math.PI / 2).top));
 * draw(stack.top); // only translated
 */
export class MatrixStack {
  readonly #levels: mat4[] = [mat4.identity(new Float64Array(16))];
  #depth = 0;
  #top = this.#levels[0];

  /** The current matrix. Its storage is reused, so copy it to keep it. */
  get top(): ReadonlyMat4 {
    return this.#top;
  }

  /** How many pushes are under way. */
  get depth(): number {
    return this.#depth;
  }

  /** Runs `scope` on a copy of the current matrix, which is dropped when it returns or throws. It may not be async. */
  push<Result>(scope: (stack: this) => Result): Result {
    this.#top = mat4.copy((this.#levels[++this.#depth] ??= new Float64Array(16)), this.#top);
    try {
      const result = scope(this);
      if (result instanceof Promise) {
        throw new TypeError('MatrixStack.push: an async callback would outlive its matrix. Await before the push.');
      }
      return result;
    } finally {
      this.#top = this.#levels[--this.#depth];
    }
  }

  /** Replaces the current matrix. */
  set(matrix: ReadonlyMat4): this {
    mat4.copy(this.#top, matrix);
    return this;
  }

  /** Replaces the current matrix with the identity. */
  identity(): this {
    mat4.identity(this.#top);
    return this;
  }

  multiply(matrix: ReadonlyMat4): this {
    mat4.multiply(this.#top, this.#top, matrix);
    return this;
  }

  translate(offset: ReadonlyVec3): this {
    mat4.translate(this.#top, this.#top, offset);
    return this;
  }

  scale(factors: ReadonlyVec3): this {
    mat4.scale(this.#top, this.#top, factors);
    return this;
  }

  /** Turns counter-clockwise, seen from the tip of `axis`. */
  rotate(angle: number, axis: ReadonlyVec3): this {
    if (!mat4.rotate(this.#top, this.#top, angle, axis)) {
      throw new RangeError(`MatrixStack.rotate: the axis (${Array.from(axis).join(', ')}) has no direction.`);
    }
    return this;
  }

  rotateX(angle: number): this {
    mat4.rotateX(this.#top, this.#top, angle);
    return this;
  }

  rotateY(angle: number): this {
    mat4.rotateY(this.#top, this.#top, angle);
    return this;
  }

  rotateZ(angle: number): this {
    mat4.rotateZ(this.#top, this.#top, angle);
    return this;
  }
}
