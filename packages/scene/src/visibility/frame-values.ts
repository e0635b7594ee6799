import { mat3, mat4 } from 'gl-matrix';
import type { Camera } from '../graph/camera.js';
import type { TransformStore } from '../graph/transform-store.js';
import type { AutoBinding } from '../resources/auto-uniforms.js';

let frames = 0;

/** Works out what the renderer fills in. It all stays in doubles, so that far from the origin nothing jitters. */
export class FrameValues {
  /** Names a call of `setFrame`, among those of all. */
  frame = 0;
  readonly viewMatrix = new Float64Array(16);
  readonly projectionMatrix = new Float64Array(16);
  readonly cameraMatrix = new Float64Array(16);
  readonly #model = new Float64Array(16);
  readonly #matrix = new Float64Array(16);
  readonly #normal = new Float64Array(9);
  /** By length. */
  readonly #vectors = [0, 1, 2, 3, 4].map((length) => new Float64Array(length));
  width = 1;
  height = 1;
  /** Whether the camera turns the world inside out. */
  mirrored = false;
  time = 0;
  /** 1 where the target holds linear light, or encodes by itself. */
  linearOutput = 0;

  /** Without a camera, world space is clip space. */
  setFrame(camera: Camera | undefined, width: number, height: number, time: number): void {
    if (camera) {
      camera.getWorldMatrix(this.cameraMatrix);
      camera.getViewMatrix(this.viewMatrix);
      camera.getProjectionMatrix(this.projectionMatrix, width / height);
    } else {
      mat4.identity(this.cameraMatrix);
      mat4.identity(this.viewMatrix);
      mat4.identity(this.projectionMatrix);
    }
    this.width = width;
    this.height = height;
    this.time = time;
    this.mirrored = isMirror(this.viewMatrix);
    this.frame = ++frames;
  }

  /** Takes a node of a tree that is up to date. */
  setObject(store: TransformStore, id: number): void {
    store.getMatrix(this.#model, id);
  }

  /** The value for a uniform with `rows` rows. It lasts until the next call. */
  autoValue(kind: AutoBinding['kind'], rows: number): ArrayLike<number> {
    const out = this.#matrix;
    switch (kind) {
      case 'model':
        return this.#model;
      case 'modelView':
        return mat4.multiply(out, this.viewMatrix, this.#model);
      case 'modelViewProjection':
        return mat4.multiply(out, this.projectionMatrix, mat4.multiply(out, this.viewMatrix, this.#model));
      case 'viewNormal':
        return this.#normalMatrix(mat4.multiply(out, this.viewMatrix, this.#model), rows);
      case 'worldNormal':
        return this.#normalMatrix(this.#model, rows);
      case 'view':
        return this.viewMatrix;
      case 'projection':
        return this.projectionMatrix;
      case 'viewProjection':
        return mat4.multiply(out, this.projectionMatrix, this.viewMatrix);
      case 'inverseView':
        return this.cameraMatrix;
      case 'inverseProjection':
        return mat4.invert(out, this.projectionMatrix) ?? mat4.identity(out);
      case 'cameraPosition':
        return this.#vector(this.cameraMatrix, 12, rows);
      case 'resolution':
        out[0] = this.width;
        out[1] = this.height;
        out[2] = 1;
        return this.#vector(out, 0, rows);
      case 'eye':
        out.fill(0);
        for (let axis = 0; axis < 3; axis++) {
          out[axis] = Math.fround(this.cameraMatrix[12 + axis]);
          out[4 + axis] = this.cameraMatrix[12 + axis] - out[axis];
        }
        return out;
      case 'time':
      case 'linearOutput':
        this.#vectors[1][0] = this[kind];
        return this.#vectors[1];
    }
  }

  #vector(source: Float64Array, start: number, length: number): Float64Array {
    const out = this.#vectors[length];
    for (let i = 0; i < length; i++) out[i] = source[start + i];
    return out;
  }

  /** The inverse transpose. A flattened node has none, but its cofactors still point the right way. */
  #normalMatrix(matrix: mat4, rows: number): ArrayLike<number> {
    const normal = this.#normal;
    mat3.transpose(normal, mat3.adjoint(normal, mat3.fromMat4(normal, matrix)));
    // Written out, because a double that a call returns is allocated.
    const determinant = matrix[0] * normal[0] + matrix[1] * normal[1] + matrix[2] * normal[2] || 1;
    for (let i = 0; i < 9; i++) normal[i] /= determinant;
    if (rows === 3) return normal;
    const out = mat4.identity(this.#matrix);
    for (let i = 0; i < 9; i++) out[i + Math.floor(i / 3)] = normal[i];
    return out;
  }
}

function isMirror(m: Float64Array): boolean {
  return (
    m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]) < 0
  );
}
