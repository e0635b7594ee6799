// What Node hands to the page. It is plain data that survives JSON.
import type { CompareFunction, CompiledProgram, SamplerOptions, VertexFormat } from '@biprism/device';

export type NumberType = 'float' | 'int' | 'uint';
/** Left, bottom, width and height. */
export type Box = readonly [number, number, number, number];

export type Filters = Pick<SamplerOptions, 'minFilter' | 'magFilter' | 'mipmapFilter'>;

export interface Probe {
  readonly kind: 'probe';
  readonly line: number;
  readonly buffer: 'color' | 'depth';
  readonly box: Box;
  /** For each channel that counts, the lowest and highest value that passes: 0…255 for colour, 0…1 for depth. */
  readonly ranges: readonly (readonly [number, number])[];
  readonly expected: readonly number[];
}

export type Command =
  | Probe
  /** Values travel as 32-bit patterns, as JSON has no infinity, NaN or −0. */
  | { readonly kind: 'uniform'; readonly name: string; readonly type: NumberType; readonly bits: readonly number[] }
  /** Built-in uniforms by name, for a program that has them. */
  | { readonly kind: 'state'; readonly values: Readonly<Record<string, readonly number[]>> }
  /** The value of `gl_Color` where no array feeds it. */
  | { readonly kind: 'color'; readonly color: readonly number[] }
  | { readonly kind: 'clear'; readonly color?: readonly number[]; readonly depth?: number }
  | { readonly kind: 'depth-test'; readonly enabled: boolean }
  | { readonly kind: 'rect'; readonly box: Box; readonly texCoords?: Box; readonly instances: number }
  | {
      readonly kind: 'arrays';
      readonly primitive: string;
      readonly first: number;
      readonly count: number;
      readonly instances: number;
    }
  | {
      readonly kind: 'texture';
      readonly unit: number;
      readonly width: number;
      readonly height: number;
      /** The colours of its quarters, bottom row first. Without them, depth that rises from 0 to 1 along x. */
      readonly quarters?: readonly (readonly number[])[];
    }
  | {
      readonly kind: 'texels';
      readonly unit: number;
      /** Width and height, and the depth of a 3D texture. */
      readonly size: readonly number[];
      /** The RGBA bytes of each level. */
      readonly levels: readonly (readonly number[])[];
    }
  | { readonly kind: 'filter'; readonly unit: number; readonly filters: Filters }
  | { readonly kind: 'compare'; readonly unit: number; readonly compare: CompareFunction };

export interface VertexData {
  readonly layout: Readonly<Record<string, VertexFormat>>;
  readonly bits: readonly number[];
}

export interface Script {
  readonly width: number;
  readonly height: number;
  readonly vertexData?: VertexData;
  /** The test has no vertex shader, so the compiler's own covers the window. */
  readonly coversWindow: boolean;
  readonly commands: readonly Command[];
}

/** The device neither uploads nor reads depth, so these draw it in and out. */
export interface DepthPrograms {
  readonly ramp: CompiledProgram;
  readonly copy: CompiledProgram;
}

export interface Job {
  readonly program: CompiledProgram;
  readonly script: Script;
  readonly depthPrograms?: DepthPrograms;
}
