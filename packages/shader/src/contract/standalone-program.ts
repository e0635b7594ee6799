// What the targets `webgpu` and `webgl2` give. docs/standalone.md describes it for users.
import type { AttributeInfo, ColorFormat, OutputInfo, SamplerInfo, StorageInfo, UniformInfo } from '@biprism/device';

/** How a page reaches a resource: by `group` and `binding` in WebGPU, and by `glslName` in WebGL2. */
export interface StandaloneResource {
  /** As OpenGL would report it. */
  readonly name: string;
  readonly stages: readonly ('vertex' | 'fragment' | 'compute')[];
  readonly group?: number;
  /** In WebGL2 it is the binding point or the texture unit for the page to set, as GLSL ES 3.00 cannot state one. */
  readonly binding: number;
  readonly glslName?: string;
}

/** It lists only the resources that the code reads. */
export interface StandaloneReflection {
  readonly attributes: readonly AttributeInfo[];
  readonly outputs: readonly OutputInfo[];
  /** In WebGL2, the loose uniforms. In WebGPU they are a block, which is called `Uniforms`. */
  readonly uniforms: readonly (Omit<UniformInfo, 'offset'> & { readonly glslName: string })[];
  readonly blocks: readonly (StandaloneResource & {
    readonly size: number;
    /** `unused` marks a loose uniform that the code does not read. */
    readonly members: readonly (UniformInfo & { readonly unused?: true })[];
  })[];
  readonly textures: readonly (StandaloneResource &
    Pick<SamplerInfo, 'type' | 'sample' | 'image'> & {
      readonly sampler?: { readonly group: number; readonly binding: number };
    })[];
  readonly storage: readonly (StandaloneResource & Pick<StorageInfo, 'size' | 'stride' | 'access'>)[];
  readonly workgroupSize?: readonly number[];
}

/** A program for a page or an engine that uses nothing of Biprism's. */
export type StandaloneProgram = { readonly name: string; readonly reflection: StandaloneReflection } & (
  | { readonly target: 'webgpu'; readonly wgsl: string }
  | { readonly target: 'webgl2'; readonly vertex: string; readonly fragment: string }
);

type TextureDimension = '2d' | '2d-array' | 'cube' | '3d';

/** What the module of any standalone program exports. A program's own declaration knows its names too. */
export type StandaloneModule<Api extends StandaloneProgram['target']> = {
  readonly reflection: StandaloneReflection;
  readonly blocks: Readonly<
    Record<string, { size: number; pack(values: object, buffer?: ArrayBuffer, byteOffset?: number): ArrayBuffer }>
  >;
} & (Api extends 'webgl2'
  ? { readonly vertex: string; readonly fragment: string }
  : {
      readonly wgsl: string;
      /** A `GPUBindGroupLayoutDescriptor` for each group. */
      readonly bindGroupLayouts: {
        entries: {
          binding: number;
          visibility: number;
          buffer?: { type: 'uniform' | 'storage' | 'read-only-storage'; minBindingSize?: number };
          sampler?: { type: 'filtering' | 'non-filtering' | 'comparison' };
          texture?: {
            sampleType: 'float' | 'unfilterable-float' | 'sint' | 'uint' | 'depth';
            viewDimension: TextureDimension;
          };
          storageTexture?: {
            format: ColorFormat;
            access: 'write-only' | 'read-write';
            viewDimension: TextureDimension;
          };
        }[];
      }[];
      /** Each is a `GPUVertexAttribute` but for its offset. */
      readonly attributes: Readonly<
        Record<string, { shaderLocation: number; format: `${'float' | 'sint' | 'uint'}32${'' | `x${2 | 3 | 4}`}` }>
      >;
    });
