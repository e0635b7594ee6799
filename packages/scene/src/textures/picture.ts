// This folder turns image files into textures: fetch, decode into a `Picture`, make a cube if asked, and describe it.
import type { Capability, ColorFormat, TexelArray, TextureType } from '@biprism/device';
import type { MipChain, Renderer } from '../index.js';

export interface Shape {
  readonly type: TextureType;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
}

/** The browser's images, one for each layer. */
export interface ImagePicture extends Shape {
  readonly images: readonly (ImageBitmap | ImageData)[];
}

export interface TexelPicture extends Shape {
  readonly format: ColorFormat;
  readonly texels: TexelArray;
}

export interface ChainPicture extends Shape {
  /** As it was decoded, for the device that was expected. */
  readonly chain: MipChain;
  chainFor(capabilities: ReadonlySet<Capability>): MipChain;
}

/** A decoded file. */
export type Picture = ImagePicture | TexelPicture | ChainPicture;

export interface DecodeOptions {
  readonly flipY?: boolean;
  readonly mipmaps?: boolean;
  /** A 2D picture will be resampled, so it must not stay compressed. */
  readonly toCube?: boolean;
  readonly renderer?: Renderer;
  readonly signal?: AbortSignal;
}

/** A format's twin in a colour space, if it has one. */
export function inColorSpace<Format extends MipChain['format']>(format: Format, srgb: boolean | undefined): Format {
  if (srgb === undefined || !/^(rgba8unorm|bc[1237]|etc2|astc)/.test(format)) return format;
  return (format.replace('-srgb', '') + (srgb ? '-srgb' : '')) as Format;
}

/** For long loops: gives what to await between steps, which now and then lets the page paint, and heeds the signal. */
export function pacer(signal: AbortSignal | undefined): () => Promise<void> {
  let lastPause = performance.now();
  return async () => {
    if (performance.now() - lastPause < 40) return;
    // A timer would wait a second in a hidden tab.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resume) => ((port1.onmessage = resume), port2.postMessage(0)));
    port1.close();
    lastPause = performance.now();
    signal?.throwIfAborted();
  };
}
