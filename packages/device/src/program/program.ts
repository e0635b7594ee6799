// The compiled program: what @biprism/shader writes and the backends read.
// docs/program-format.md specifies the code inside it.
import type { ColorFormat } from '../state/texture-format.js';
import type { ProgramTypes } from './program-types.js';

/** The newest `CompiledProgram.format` that this package reads. */
export const programFormat = 2;

export type ShaderStage = 'vertex' | 'fragment';
export type ScalarType = 'float' | 'int' | 'uint' | 'bool';

/** A scalar (1 × 1), vector (1 column) or matrix. */
export interface ValueShape {
  readonly scalar: ScalarType;
  readonly columns: number;
  readonly rows: number;
}

/** A vertex input that the shader reads. It takes `columns × arrayLength` locations. */
export interface AttributeInfo extends ValueShape {
  readonly name: string;
  readonly location: number;
  readonly arrayLength?: number;
}

/** One colour output of the fragment stage. An array has an entry for each element. */
export interface OutputInfo {
  readonly name: string;
  readonly location: number;
  readonly scalar: ScalarType;
}

/**
 * A uniform that holds numbers, with its std140 place. Structs are flattened as OpenGL does
 * (`light.color`, `lights[1].position`); an array of plain values is one entry under its bare name.
 */
export interface UniformInfo extends ValueShape {
  readonly name: string;
  /** Bytes from the start of the block. Matrix columns (or rows) and array elements start on 16 bytes. */
  readonly offset: number;
  readonly arrayLength?: number;
  readonly rowMajor?: true;
  /** The initialiser's value: flat and column-major, with booleans as 0 or 1. */
  readonly initial?: readonly number[];
  /** For a subroutine uniform, which is an `int`: the index of each function that it can select. */
  readonly subroutines?: Readonly<Record<string, number>>;
}

export interface BlockInfo {
  /** The block's name (`Lights`, or `Lights[1]` in an array of blocks); empty for the loose uniforms. */
  readonly name: string;
  /** std140 size in bytes, a multiple of 16. */
  readonly size: number;
  /** Named `Block.member` where the block has an instance name, else `member`. */
  readonly members: readonly UniformInfo[];
  /** The stages that read it; none when it is declared but unused. */
  readonly stages: readonly ShaderStage[];
  /** What the GLSL ES stages call it. */
  readonly glslNames: readonly string[];
}

export interface SamplerInfo {
  /** As OpenGL reports it, with an entry for each element: `albedo`, `maps[1]`, `material.normals`. */
  readonly name: string;
  /** `sampler1D` is `2d` and `sampler1DArray` is `array`, both one texel high. */
  readonly type: '2d' | 'cube' | 'array' | '3d';
  readonly sample: 'float' | 'int' | 'uint' | 'shadow';
  /**
   * Present for a kernel's `image2D` or one of its kin. One that is `write-only` and has `stages` too is loaded from a
   * copy.
   */
  readonly image?: {
    readonly format: ColorFormat;
    readonly access: 'none' | 'read-only' | 'write-only' | 'read-write';
  };
  /** The stages that read it; none when it is declared but unused. */
  readonly stages: readonly ShaderStage[];
  /** What the GLSL ES stages call it. */
  readonly glslNames: readonly string[];
}

/** A `buffer` block, laid out as std430. */
export interface StorageInfo {
  readonly name: string;
  /** Bytes before an array without a size, or of the whole block where it has none. */
  readonly size: number;
  /** Bytes for each element of that array, or 0. */
  readonly stride: number;
  readonly access: 'none' | 'read' | 'write';
  /** For a kernel that WebGL2 can run: the bytes that invocation 0 writes, and the GLSL ES outputs that hold them. */
  readonly record?: {
    readonly offset: number;
    readonly size: number;
    readonly limit?: number;
    readonly outputs: readonly string[];
  };
}

/** A vertex stage that fetches its own vertices: it holds a geometry stage, or `gl_PrimitiveID` is read. */
export interface GeometryInfo {
  /** These three are absent where there is no geometry stage, and primitives pass through. */
  readonly input?: 'points' | 'lines' | 'triangles' | 'lines-adjacency' | 'triangles-adjacency';
  readonly output?: 'points' | 'lines' | 'triangles';
  /** How many vertices are drawn for each input primitive. */
  readonly vertices?: number;
}

export interface Reflection {
  /** In order of location. */
  readonly attributes: readonly AttributeInfo[];
  readonly outputs: readonly OutputInfo[];
  /** `blocks[0]` always exists: the device's draw header, then the loose uniforms of both stages. */
  readonly blocks: readonly BlockInfo[];
  readonly samplers: readonly SamplerInfo[];
  /** A varying that the fragment stage reads is `flat`, so the provoking vertex matters. */
  readonly flatVaryings: boolean;
  /** The program writes `gl_PointSize` or reads `gl_PointCoord`. */
  readonly sizedPoints: boolean;
  /** The program writes `gl_FragDepth`. */
  readonly writesDepth: boolean;
  /** `false` where the program reads neither `gl_VertexID` nor `gl_BaseVertex`; and likewise for instances. */
  readonly readsVertexId?: boolean;
  readonly readsInstanceId?: boolean;
  readonly storage?: readonly StorageInfo[];
  readonly geometry?: GeometryInfo;
  /** Present for a compute kernel. What it reads is listed under the stage `vertex`, which it is on WebGL2. */
  readonly kernel?: {
    readonly workgroupSize: readonly number[];
    /** Why, and where, it needs the capability `full-compute`. */
    readonly webgpuOnly?: string;
  };
}

/**
 * A linked shader program for both backends. It is plain data: it survives JSON and `postMessage`.
 *
 * @example
 * import program from './lit.frag'; // through @biprism/rollup-plugin
 * const pipeline = device.createPipeline({ program });
 */
export interface CompiledProgram<Types extends ProgramTypes = ProgramTypes> {
  /** Never present. It carries the names and types from a generated declaration. */
  readonly types?: Types;
  readonly format: number;
  /** For messages: the base names of its files, such as `lit.vert + lit.frag`. */
  readonly name: string;
  readonly wgsl: Readonly<Partial<Record<ShaderStage | 'compute', string>>>;
  /** Empty for a kernel that only WebGPU can run. */
  readonly glsl: Readonly<Partial<Record<ShaderStage, string>>>;
  readonly reflection: Reflection;
  /** Where Biprism may add to the code, to make a variant. Only it reads this. Absent in format 1. */
  readonly slots?: object;
  /** Present for a program that was written for a host, such as Shadertoy. */
  readonly dialect?: DialectInfo;
  /** The macros that it was compiled with, if any. */
  readonly defines?: Readonly<Record<string, string>>;
  /** The same source with more `defines`, for a host that sets some by what it draws. */
  readonly variants?: readonly CompiledProgram[];
}

/** A host's dialect, and what a player or an engine needs to know of the source. */
export interface DialectInfo {
  readonly name: 'shadertoy' | 'three' | 'transition' | 'isf' | 'libretro';
  readonly passes?: readonly DialectPass[];
  /** By sampler: the path of an image, or of each of a cube's, from the shader's folder. */
  readonly images?: Readonly<Record<string, readonly string[]>>;
  /** The inputs that are true for one frame. */
  readonly events?: readonly string[];
  /** The macros that three.js defines by itself and that the source asks about. */
  readonly macros?: readonly string[];
  /** It reads three.js's lights. */
  readonly lit?: true;
  /** Its conversion to the output's colour space is the last thing that it does. */
  readonly encodesLast?: true;
}

/** One of the runs of an ISF program that make a frame. */
export interface DialectPass {
  /** The sampler that it draws into. */
  readonly target?: string;
  readonly float: boolean;
  /** Default: the canvas's. */
  readonly width?: SizeFormula;
  readonly height?: SizeFormula;
}

/** A number; `WIDTH`, `HEIGHT` or an input's name; or an operator or a function of `Math`, and its operands. */
export type SizeFormula = number | string | readonly [string, ...SizeFormula[]];
