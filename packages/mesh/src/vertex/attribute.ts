import { fromHalf } from '@biprism/device/backend';
import type { AttributeArray, MeshAttribute, MeshData } from '../mesh.js';

/** How many elements of `data` one value takes, how many lie between values, and where the first is. */
export function layoutOf(attribute: MeshAttribute): { width: number; stride: number; first: number; count: number } {
  const { data, size, encoding, byteStride, byteOffset = 0 } = attribute;
  const width = encoding === 'snorm10-10-10-2' ? 1 : size;
  const stride = byteStride ? byteStride / data.BYTES_PER_ELEMENT : width;
  const first = byteOffset / data.BYTES_PER_ELEMENT;
  return { width, stride, first, count: Math.max(0, Math.floor((data.length - first - width) / stride) + 1) };
}

/**
 * How many vertices a mesh has, however its attributes are stored.
 *
 * @example
 * vertexCount(box()); // 24
 */
export function vertexCount(mesh: MeshData): number {
  for (const name in mesh.attributes) return layoutOf(mesh.attributes[name]).count;
  return 0;
}

/**
 * The values that a shader sees, `size` for each vertex, however the attribute is stored. Missing components read
 * (0, 0, 0, 1). Plain floats are returned as they are, not copied.
 *
 * @example
 * const xyz = toFloats(mesh.attributes.position, 3);
 */
export function toFloats(attribute: MeshAttribute, size = attribute.size): Float32Array {
  const { data, encoding, normalized, scale, offset } = attribute;
  const { stride, first, count } = layoutOf(attribute);
  if (data instanceof Float32Array && size === attribute.size && stride === size && !first && !scale && !offset) {
    return data;
  }
  const floats = new Float32Array(count * size);
  const unit = normalized && !encoding ? largestOf(data) : 0;
  for (let component = 0; component < size; component++) {
    const [times, plus] = [scale?.[component] ?? 1, offset?.[component] ?? 0];
    for (let vertex = 0, at = first; vertex < count; vertex++, at += stride) {
      let value: number;
      if (component >= attribute.size) value = component === 3 ? 1 : 0;
      else if (encoding === 'float16') value = fromHalf(data[at + component]);
      else if (encoding && component === 3) value = Math.max(data[at] >> 30, -1);
      else if (encoding) value = Math.max(((data[at] << (22 - 10 * component)) >> 22) / 511, -1);
      else value = unit ? Math.max(data[at + component] / unit, -1) : data[at + component];
      floats[vertex * size + component] = value * times + plus;
    }
  }
  return floats;
}

/** The integer that stands for 1 when normalised, or 0 for floats. */
export function largestOf(data: AttributeArray): number {
  if (data instanceof Float32Array) return 0;
  const signed = data instanceof Int8Array || data instanceof Int16Array || data instanceof Int32Array;
  return 2 ** (data.BYTES_PER_ELEMENT * 8 - (signed ? 1 : 0)) - 1;
}

export function allFinite(values: AttributeArray): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] - values[at] !== 0) return false;
  return true;
}

export function arrayLike<T extends AttributeArray>(model: T, length: number): T {
  return new (model.constructor as new (length: number) => T)(length);
}

/** The attribute's values for the vertices in `order`, tightly packed, in the same type. */
export function gather<T extends MeshAttribute>(attribute: T, order: ArrayLike<number>): T {
  const { width, stride, first } = layoutOf(attribute);
  const source = attribute.data;
  const data = arrayLike(source, order.length * width);
  for (let vertex = 0, to = 0; vertex < order.length; vertex++) {
    const from = first + order[vertex] * stride;
    for (let element = 0; element < width; element++) data[to++] = source[from + element];
  }
  const result = { ...attribute, data } as T & { byteStride?: number; byteOffset?: number };
  if (!('byteStride' in result || 'byteOffset' in result)) return result;
  delete result.byteStride;
  delete result.byteOffset;
  return result;
}

/** New float values that bind where the old attribute did. */
export function floatAttribute(data: Float32Array, size: number, old?: MeshAttribute): MeshAttribute {
  return old?.location === undefined ? { data, size } : { data, size, location: old.location };
}

export function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  change: (value: T, name: string) => U,
): Record<string, U> {
  // A file may call anything `__proto__`, which assigning would not keep.
  const result: Record<string, unknown> = { ...record };
  for (const name of Object.keys(result)) result[name] = change(record[name], name);
  return result as Record<string, U>;
}

/** For operations that cannot work without an attribute. */
export function need(mesh: MeshData, name: string, size: number, operation: string): Float32Array {
  if (mesh.attributes[name]) return toFloats(mesh.attributes[name], size);
  const names = Object.keys(mesh.attributes).join(', ') || 'none';
  throw new Error(`${operation} needs the attribute "${name}". The mesh has: ${names}.`);
}
