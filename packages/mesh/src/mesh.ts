export type Primitive =
  'points' | 'lines' | 'line-strip' | 'line-loop' | 'triangles' | 'triangle-strip' | 'triangle-fan';

export type AttributeArray =
  Float32Array | Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array;

export type IndexArray = Uint8Array | Uint16Array | Uint32Array;

/** One value for each vertex, tightly packed unless it has a `byteStride`. */
export interface MeshAttribute {
  readonly data: AttributeArray;
  /** Components for each vertex, 1 to 4. */
  readonly size: number;
  /** Integers stand for 0…1 or −1…1. */
  readonly normalized?: boolean;
  /** Colours that are encoded as sRGB, as those of OBJ, PLY and STL are. `linearizeColors` converts them. */
  readonly srgb?: boolean;
  /** Binds to this shader location, whatever the input there is called. */
  readonly location?: number;
  /** The shader reads these integers as integers. */
  readonly integral?: boolean;
  /**
   * For types that have no typed array. `float16`: a Uint16Array of half floats. `snorm10-10-10-2`: a Uint32Array
   * with four signed, normalised components in each element, x in the low bits.
   */
  readonly encoding?: 'float16' | 'snorm10-10-10-2';
  /** Bytes from one vertex to the next. Interleaved attributes each view the whole of the same bytes. */
  readonly byteStride?: number;
  /** Where the first value lies in `data`. Default 0. */
  readonly byteOffset?: number;
  /** The true value is `stored * scale + offset`, for each component, after normalisation. */
  readonly scale?: readonly number[];
  /** See `scale`. */
  readonly offset?: readonly number[];
}

/** One draw call: a range of the vertices, or of `indices` where it has them. */
export interface MeshCommand {
  readonly primitive: Primitive;
  readonly indices?: IndexArray;
  /** Default 0. */
  readonly first?: number;
  /** Default: all from `first` on. */
  readonly count?: number;
  /** Added to each index. */
  readonly baseVertex?: number;
  /** The index value that starts a new strip, fan or loop. */
  readonly restart?: number;
}

/** A coarser way to draw the same vertices. */
export interface MeshLod {
  readonly commands: readonly MeshCommand[];
  /** About how far it strays from the full mesh, in the units of `position`. */
  readonly error: number;
}

/** Geometry as plain data. */
export interface MeshData {
  /** By name. `position`, `normal`, `uv`, `color` and `tangent` have their usual meanings. */
  readonly attributes: Readonly<Record<string, MeshAttribute>>;
  readonly commands: readonly MeshCommand[];
  /** Named subsets of the attributes, such as the `<vao>` elements of a gltut mesh. */
  readonly attributeSets?: Readonly<Record<string, readonly string[]>>;
  /** Front faces wind clockwise, as in gltut meshes. */
  readonly clockwise?: boolean;
  /** Morph targets. Each holds, by attribute name, what it adds at a weight of 1. */
  readonly targets?: readonly Readonly<Record<string, MeshAttribute>>[];
  /** Levels of detail, each coarser than the last. */
  readonly lods?: readonly MeshLod[];
}
