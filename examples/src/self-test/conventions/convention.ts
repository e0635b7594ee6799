// The OpenGL conventions that both backends promise. They draw into 8-bit targets, which every device has.
import type { Capability, CompiledProgram, Device, DrawOptions, RenderState, TextureFormat } from '@biprism/device';
import type { UniformValues } from '@biprism/device';

/** Red, green, blue and alpha, from 0 to 255. */
export type Pixel = readonly number[];

export interface Convention {
  readonly name: string;
  /** Rows of pixels, the way they look: the top row comes first. The target has this size, and starts black. */
  readonly expected: readonly (readonly Pixel[])[];
  /** How far a channel may be off, where the GPU rounds. */
  readonly tolerance?: number;
  readonly needs?: Capability;
  /** The target's format, or the canvas as the page shows it. */
  readonly target?: Extract<TextureFormat, `rgba8unorm${string}`> | 'canvas';
  draws(device: Device): DrawOptions[];
}

export const black = [0, 0, 0, 255];
export const white = [255, 255, 255, 255];
export const red = [255, 0, 0, 255];
export const green = [0, 255, 0, 255];
export const blue = [0, 0, 255, 255];

/** A counter-clockwise triangle over the whole viewport, at the depth `z` and with this `w`. */
export const cover = (z = 0, w = 1): number[][] => [
  [-w, -w, z * w, w],
  [3 * w, -w, z * w, w],
  [-w, 3 * w, z * w, w],
];

interface Shape {
  /** Positions, all with the same number of components. Default: `cover()`. */
  readonly corners?: readonly number[][];
  readonly state?: RenderState;
  readonly uniforms?: UniformValues;
}

export function shape(device: Device, program: CompiledProgram, options: Shape = {}): DrawOptions {
  const { corners = cover(), state, uniforms = {} } = options;
  const pipeline = device.createPipeline({ program, ...state });
  pipeline.uniforms.set(uniforms);
  const layout = { position: corners[0].length === 2 ? 'float32x2' : 'float32x4' } as const;
  const vertices = device.createVertexArray({ streams: [{ layout, data: new Float32Array(corners.flat()) }] });
  return { pipeline, vertices };
}
