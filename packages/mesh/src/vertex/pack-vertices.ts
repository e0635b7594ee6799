import { toHalf } from '@biprism/device/backend';
import type { AttributeArray, MeshAttribute, MeshCommand, MeshData } from '../mesh.js';
import { rangeOf } from '../process/bounds.js';
import { narrowIndices } from '../process/primitives.js';
import { largestOf, layoutOf, mapValues, toFloats, vertexCount } from './attribute.js';

export type PackedType = 'float32' | 'float16' | 'unorm8' | 'snorm8' | 'unorm16' | 'snorm16' | 'snorm10-10-10-2';

export interface VertexPackOptions {
  /**
   * By attribute name. The defaults are `unorm16` for position and uv, `snorm10-10-10-2` for normal and tangent, and
   * `unorm8` for color. Other attributes keep their type.
   */
  readonly types?: Readonly<Record<string, PackedType>>;
  /** Pads the stride to a multiple of this. Default 4. */
  readonly alignStride?: 4 | 8 | 16 | 32;
}

export interface PackedVertices {
  readonly mesh: MeshData;
  /** Bytes for each vertex. */
  readonly stride: number;
  /** By attribute name, the farthest that any value moved, in the attribute's own units. */
  readonly errors: Readonly<Record<string, number>>;
}

type ArrayType = new (buffer: ArrayBuffer) => AttributeArray;

const arrayTypes: Record<PackedType, ArrayType> = {
  float32: Float32Array,
  float16: Uint16Array,
  unorm8: Uint8Array,
  snorm8: Int8Array,
  unorm16: Uint16Array,
  snorm16: Int16Array,
  'snorm10-10-10-2': Uint32Array,
};

const largestStride = 255;

/**
 * Interleaves a mesh's attributes in small types, each on a 4-byte boundary, and narrows its indices. Position, normal
 * and uv take 16 bytes. Positions, and other values that outgrow a normalised type, are stored within their bounding
 * box, with a `scale` and `offset` on that attribute alone. Morph targets stay as they are.
 *
 * @example
 * const { mesh, stride, errors } = packVertices(sphere(), { types: { uv: 'float16' } });
 */
export function packVertices(mesh: MeshData, { types = {}, alignStride = 4 }: VertexPackOptions = {}): PackedVertices {
  checkOptions(mesh, types, alignStride);
  let end = 0;
  const fields = mapValues(mesh.attributes, (source, name) => {
    const type = Object.hasOwn(types, name) ? types[name] : usualType(name, source);
    const Type = type ? arrayTypes[type] : (source.data.constructor as ArrayType);
    const width = !type ? layoutOf(source).width : type === 'snorm10-10-10-2' ? 1 : source.size;
    const byteOffset = end;
    end += Math.ceil((width * new Type(new ArrayBuffer(0)).BYTES_PER_ELEMENT) / 4) * 4;
    return { source, type, Type, byteOffset };
  });
  const stride = Math.ceil(end / alignStride) * alignStride;
  if (stride > largestStride) {
    throw new RangeError(`packVertices: a vertex takes ${stride} bytes, of ${largestStride} at most. Drop attributes.`);
  }
  const vertices = vertexCount(mesh);
  const buffer = new ArrayBuffer(stride * vertices);
  const attributes = mapValues(fields, ({ source, type, Type, byteOffset }, name) => {
    const slot = { data: new Type(buffer), byteStride: stride, byteOffset };
    return type ? encode(source, slot, type, name) : copy(source, { ...source, ...slot });
  });
  const narrow = (commands: readonly MeshCommand[]): MeshCommand[] => commands.map((each) => narrowed(each, vertices));
  const lods = mesh.lods?.map((lod) => ({ ...lod, commands: narrow(lod.commands) }));
  return {
    mesh: { ...mesh, attributes, commands: narrow(mesh.commands), ...(lods && { lods }) },
    stride,
    errors: mapValues(mesh.attributes, (source, name) =>
      largestDistance(toFloats(source), toFloats(attributes[name], source.size), source.size),
    ),
  };
}

function largestDistance(a: Float32Array, b: Float32Array, size: number): number {
  let largest = 0;
  for (let at = 0; at < a.length; at += size) {
    let squared = 0;
    for (let component = at; component < at + size; component++) squared += (a[component] - b[component]) ** 2;
    if (squared > largest) largest = squared;
  }
  return Math.sqrt(largest);
}

function checkOptions(mesh: MeshData, types: Readonly<Record<string, PackedType>>, alignStride: number): void {
  const fail = (reason: string): never => {
    throw new RangeError(`packVertices: ${reason}`);
  };
  if (![4, 8, 16, 32].includes(alignStride)) fail(`alignStride is ${alignStride}. Use 4, 8, 16 or 32.`);
  for (const [name, type] of Object.entries(types)) {
    if (!mesh.attributes[name])
      fail(`no attribute "${name}". The mesh has: ${Object.keys(mesh.attributes).join(', ')}.`);
    if (!Object.hasOwn(arrayTypes, type)) fail(`no type "${type}". Use one of ${Object.keys(arrayTypes).join(', ')}.`);
  }
}

function usualType(name: string, { size, integral }: MeshAttribute): PackedType | undefined {
  if (integral) return undefined;
  if (/^(position|uv\d*)$/.test(name)) return 'unorm16';
  if (name === 'normal' || name === 'tangent') return size >= 3 ? 'snorm10-10-10-2' : 'snorm16';
  return /^color\d*$/.test(name) ? 'unorm8' : undefined;
}

function copy(source: MeshAttribute, target: MeshAttribute): MeshAttribute {
  const [from, to] = [layoutOf(source), layoutOf(target)];
  for (let vertex = 0; vertex < from.count; vertex++) {
    for (let at = 0; at < from.width; at++) {
      target.data[to.first + vertex * to.stride + at] = source.data[from.first + vertex * from.stride + at];
    }
  }
  return target;
}

function encode(
  source: MeshAttribute,
  slot: Pick<MeshAttribute, 'data' | 'byteStride' | 'byteOffset'>,
  type: PackedType,
  name: string,
): MeshAttribute {
  const tenBits = type === 'snorm10-10-10-2';
  const size = tenBits ? 4 : source.size;
  const values = toFloats(source, size);
  const { min, max } = rangeOf([values], size);
  if (type === 'float16' && Math.max(...max, ...min.map(Math.abs)) > 65504) {
    throw new RangeError(`packVertices: "${name}" has values beyond 65504, the largest float16. Use unorm16.`);
  }
  const normalized = type.includes('norm');
  const low = type.startsWith('s') ? -1 : 0;
  const fits = min.every((value) => value >= low - 1e-4) && max.every((value) => value <= 1 + 1e-4);
  const boxed = normalized && (name === 'position' || !fits);
  const scale = min.map((value, at) => (boxed ? Math.fround((max[at] - value) / (1 - low)) : 1));
  const offset = min.map((value, at) => (boxed ? Math.fround(value - low * scale[at]) : 0));
  const target: MeshAttribute = {
    ...slot,
    size,
    ...(normalized && { normalized }),
    ...((tenBits || type === 'float16') && { encoding: type }),
    ...(boxed && { scale, offset }),
    ...(source.srgb && { srgb: true }),
    ...(source.location !== undefined && { location: source.location }),
  };

  const { data } = slot;
  const { stride, first, count } = layoutOf(target);
  const unit = largestOf(data);
  for (let vertex = 0, to = first; vertex < count; vertex++, to += stride) {
    for (let at = 0; at < size; at++) {
      const value = values[vertex * size + at];
      const share = scale[at] ? Math.min(Math.max((value - offset[at]) / scale[at], low), 1) : 0;
      if (tenBits) data[to] |= at < 3 ? (Math.round(share * 511) & 1023) << (10 * at) : Math.round(share) << 30;
      else data[to + at] = normalized ? Math.round(share * unit) : type === 'float16' ? toHalf(value) : value;
    }
  }
  return target;
}

function narrowed(command: MeshCommand, vertices: number): MeshCommand {
  const { indices, restart, baseVertex = 0 } = command;
  if (!indices) return command;
  const narrow = narrowIndices(indices, vertices - baseVertex, 1);
  if (restart === undefined) return { ...command, indices: narrow };
  const largest = largestOf(narrow);
  return {
    ...command,
    restart: largest,
    indices: narrow.map((index, at) => (indices[at] === restart ? largest : index)),
  };
}
