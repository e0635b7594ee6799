// What a backend implements. Everything that reaches it has been checked, and has its defaults filled in.
// A backend imports only types, and is handed the rest: bundlers would put shared code in further chunks to download.
import type { fromFormat1 } from '../program/format-1.js';
import type { CompiledProgram, ScalarType } from '../program/program.js';
import type { fillProgram, slotText } from '../program/slots.js';
import type { Capability, Limits } from '../state/capabilities.js';
import type { PipelineState } from '../state/pipeline-state.js';
import type { Primitive } from '../state/primitives.js';
import type { SamplerState } from '../state/sampler-state.js';
import type { TexelArray, TextureFormatInfo, TextureImage, TextureType } from '../state/texture-format.js';
import type { VertexFormatInfo } from '../state/vertex-format.js';

export type BackendName = 'webgpu' | 'webgl2';
export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** `static` is written rarely; `stream` is rewritten about every frame. */
export type BufferUsage = 'static' | 'stream';

export interface Handle {
  /** The device's own note: the batch in which it was last written, or freed. */
  changedIn?: number;
  dispose(): void;
}

/** Sizes and offsets are multiples of 4. If the GPU is lost, `read` rejects with a `DOMException`, as does a texture's. */
export interface BackendBuffer extends Handle {
  write(bytes: Uint8Array, offset: number): void;
  read(offset: number, size: number): Promise<ArrayBuffer>;
}

export interface TextureDescription {
  readonly type: TextureType;
  readonly format: TextureFormatInfo;
  readonly filterable: boolean;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly levels: number;
}

export type TextureRegion = Readonly<Record<'level' | 'x' | 'y' | 'layer' | 'width' | 'height' | 'layers', number>>;

export interface BackendTexture extends Handle {
  /** For a compressed format the region is whole blocks, even where they reach past the level's edge. */
  write(bytes: Uint8Array, region: TextureRegion): void;
  /** Where the API cannot copy the image, this gives its 8-bit RGBA pixels instead, for the device to encode and write. */
  writeImage(image: TextureImage, region: TextureRegion): Uint8Array | void;
  /** Copies tightly packed rows whose size is a multiple of 256 bytes, or a single row. */
  copyFrom(buffer: BackendBuffer, offset: number, region: TextureRegion): void;
  /** Copies level 0 to a texture of the same format and size. Only one that a kernel can store to is asked. */
  copyTo(other: BackendTexture): void;
  generateMipmaps(): void;
  /** Half floats may come as their bits. */
  read(region: TextureRegion): Promise<TexelArray>;
}

/** The classes of one backend, so that it gets its own objects back without casts. */
export interface Handles {
  readonly buffer: BackendBuffer;
  readonly texture: BackendTexture;
  readonly sampler: object;
  readonly program: Handle;
  readonly kernel: Handle;
  readonly input: Handle;
  readonly target: Handle;
}

export interface AttributeSource<H extends Handles = Handles> {
  /** Attributes of one stream share its buffer, offset, stride and divisor. */
  readonly stream: number;
  readonly buffer: H['buffer'];
  readonly offset: number;
  readonly stride: number;
  readonly divisor: number;
  readonly fieldOffset: number;
  readonly format: VertexFormatInfo;
  /** Four scales, then four offsets. */
  readonly decode: Float32Array | undefined;
}

/** What feeds one location: a buffer or a constant. */
export interface AttributeBinding<H extends Handles = Handles> {
  readonly location: number;
  /** Of the shader's input. */
  readonly scalar: ScalarType;
  readonly source?: AttributeSource<H>;
  readonly constant?: readonly number[];
}

export interface AttachmentDescription<H extends Handles = Handles> {
  readonly texture: H['texture'];
  readonly level: number;
  readonly layer: number;
}

export interface TargetDescription<H extends Handles = Handles> {
  readonly width: number;
  readonly height: number;
  /** Above 1, the backend draws into storage of its own and resolves into `colors`. */
  readonly samples: number;
  readonly colors: readonly AttachmentDescription<H>[];
  readonly depth: AttachmentDescription<H> | undefined;
  readonly depthFormat: TextureFormatInfo | undefined;
}

/** By block and by sampler of the reflection. Entries that no stage reads are stale. */
export interface Bindings<H extends Handles = Handles> {
  readonly buffers: H['buffer'][];
  readonly offsets: number[];
  readonly textures: H['texture'][];
  readonly samplers: H['sampler'][];
}

export interface DispatchCommand<H extends Handles = Handles> extends Bindings<H> {
  readonly kernel: H['kernel'];
  readonly groups: readonly number[];
  /** By sampler; present for the images that the kernel stores to. */
  readonly images: readonly (H['texture'] | undefined)[];
  /** By storage block; absent for those that the kernel leaves alone. */
  readonly storage: readonly (
    { readonly buffer: H['buffer']; readonly offset: number; readonly size: number } | undefined
  )[];
}

/** The device reuses these, so a backend must not keep one. */
export interface DrawCommand<H extends Handles = Handles> extends Bindings<H> {
  program: H['program'];
  state: PipelineState;
  input: H['input'];
  /** One that the backend's traits allow. */
  primitive: Primitive;
  /** The triangles stand for points: see `verticesPerPoint`. */
  quads: boolean;
  indices: H['buffer'] | undefined;
  indexSize: number;
  first: number;
  count: number;
  /** Never negative. */
  baseVertex: number;
  instances: number;
  /** Zero where a divisor is above 1. */
  firstInstance: number;
  /** Further draws with all else the same, as `first`, `count`, `firstInstance` and `instances`, up to `moreLength`. */
  readonly more: number[];
  moreLength: number;
  onVisibility: ((visible: boolean) => void) | undefined;
  /**
   * x, y, width and height, from the bottom-left. The scissor lies inside the target. One that equals that of the draw
   * before is the same object.
   */
  viewport: Int32Array;
  scissor: Int32Array;
}

/** Part of a pass, or all of it. The device reuses it too. */
export interface Batch<H extends Handles = Handles> {
  readonly target: H['target'];
  readonly clear: ClearValues;
  /** The first `count` are to be drawn. At most `maxQueries` of them ask for their visibility. */
  readonly draws: readonly DrawCommand<H>[];
  readonly count: number;
  readonly queries: number;
  /** Multisampled colour then goes into the target's textures. */
  readonly resolve: boolean;
  /** After that, depth, stencil and multisampled colour need not be stored. */
  readonly discard: boolean;
  /** The target has the canvas's size, and is then shown on it. */
  readonly present: boolean;
  /** Given NaN where the GPU could not tell. */
  readonly onGpuTime: ((milliseconds: number) => void) | undefined;
}

export interface ClearValues {
  /** By attachment. What is absent is kept. */
  readonly colors: readonly (ArrayLike<number> | undefined)[];
  readonly depth: number | undefined;
  readonly stencil: number | undefined;
}

/** What the API does as OpenGL does. The device rewrites indices for the rest. */
export interface BackendTraits {
  readonly fansAndLoops: boolean;
  readonly byteIndices: boolean;
  readonly lastVertexProvokes: boolean;
  /** 1 where points have a size. Otherwise they are quads, whose vertex `n` belongs to point `n / verticesPerPoint`. */
  readonly verticesPerPoint: number;
  /** Occlusion queries in one batch. */
  readonly maxQueries: number;
}

export interface Backend<H extends Handles = Handles> extends Handle {
  readonly capabilities: ReadonlySet<Capability>;
  readonly limits: Limits;
  readonly traits: BackendTraits;
  /** Settles, with the cause, if the GPU is lost other than by `dispose`. */
  readonly lost: Promise<string>;
  createBuffer(size: number, usage: BufferUsage, forIndices: boolean): H['buffer'];
  createTexture(description: TextureDescription): H['texture'];
  createSampler(state: SamplerState): H['sampler'];
  createProgram(program: CompiledProgram): H['program'];
  createKernel(program: CompiledProgram): H['kernel'];
  /** It may hold the work back, until it next submits any or is flushed. */
  dispatch(command: DispatchCommand<H>): void;
  flush?(): void;
  createVertexInput(attributes: readonly AttributeBinding<H>[]): H['input'];
  createTarget(description: TargetDescription<H>): H['target'];
  /** Clears, draws, resolves, presents and submits. It leaves out the draws of a program that the browser refuses. */
  runPass(batch: Batch<H>): void;
  /** Compiles what `runPass` would need, without blocking. It never rejects. */
  prepare(batch: Batch<H>): Promise<unknown>;
  /** Fills every sample of a multisampled target's colour from its textures. */
  unresolve(target: H['target']): void;
  /**
   * Waits for the GPU and for every `report` so far. Gives the first error that the API has raised besides. It rejects
   * as a read does.
   */
  finish(): Promise<string | undefined>;
}

/** Takes the browser's words on an error that only the backend saw, and the program that it refused, if any. */
export type Report = (message: string, program?: CompiledProgram) => void;

/** What a backend needs to make a variant of a program. */
export interface SlotTools {
  readonly fillProgram: typeof fillProgram;
  readonly fromFormat1: typeof fromFormat1;
  readonly slotText: typeof slotText;
}

export interface BackendOptions {
  readonly transparent: boolean;
  readonly powerPreference: 'low-power' | 'high-performance' | undefined;
  readonly report: Report;
  /** For WebGPU, the `GPUAdapter`. */
  readonly adapter?: object;
  readonly slots: SlotTools;
}

/** Rejects, with the reason, where the API does not work. It claims the canvas only on success. */
export type OpenBackend = (canvas: Canvas, options: BackendOptions) => Promise<Backend>;

/** What `@biprism/webgl2` and `@biprism/webgpu` export. Pass it to `createDevice`. */
export interface BackendFactory {
  /** For the device alone. What passes between it and a backend is not public, and may change. */
  readonly open: unknown;
}
