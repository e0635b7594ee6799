// The calls into Basis Universal's WebAssembly.
import { NodeBasisEncoder } from 'ktx2-encoder';
import type { Pixels } from '../images/pixels.js';
import type { TextureRole } from './quality.js';

/** With what the package's own types leave out. */
interface Encoder extends InstanceType<Awaited<ReturnType<NodeBasisEncoder['init']>>['BasisEncoder']> {
  setStatusOutput(on: boolean): void;
  setMipFilter(filter: number): void;
  setMipSRGB(on: boolean): void;
  setMipRenormalize(on: boolean): void;
  setKTX2AndBasisSRGBTransferFunc(on: boolean): void;
  setETC1SCompressionLevel(level: number): void;
}

interface Basis {
  BasisEncoder: new () => Encoder;
  KTX2File: new (file: Uint8Array) => {
    isValid(): boolean;
    getWidth(): number;
    getHeight(): number;
    startTranscoding(): number;
    transcodeImage(out: Uint8Array, ...imageTargetFlagsAndChannels: number[]): number;
    close(): void;
    delete(): void;
  };
}

/** A number is UASTC, with that much readiness to trade accuracy for blocks that repeat, and so for a smaller file. */
export type Setting = 'etc1s' | number;

const [rawPixels, rgba32, boxFilter] = [0, 13, 0];
/** Only a GPU with neither ASTC nor BC7 reads UASTC's hints for ETC1, and exact ones take most of the time. */
const quickHints = 64;

const basis = (await new NodeBasisEncoder().init()) as unknown as Basis;

function configure(encoder: Encoder, setting: Setting, role: TextureRole): void {
  encoder.setStatusOutput(false);
  encoder.setCreateKTX2File(true);
  encoder.setPerceptual(role === 'color');
  encoder.setKTX2AndBasisSRGBTransferFunc(role === 'color');
  // The filter by which a GPU makes mipmaps, so that the model looks as it did from afar.
  encoder.setMipFilter(boxFilter);
  encoder.setMipSRGB(role === 'color');
  encoder.setMipRenormalize(role === 'normal');
  encoder.setUASTC(setting !== 'etc1s');
  if (setting === 'etc1s') {
    encoder.setQualityLevel(255);
    encoder.setETC1SCompressionLevel(1);
  } else {
    encoder.setKTX2UASTCSupercompression(true);
    // Effort 2 gains up to a decibel for four times the time, which is left to colours that have failed all else.
    encoder.setPackUASTCFlags((setting === 0 && role === 'color' ? 2 : 1) | quickHints);
    encoder.setRDOUASTC(setting > 0);
    encoder.setRDOUASTCQualityScalar(setting || 1);
    encoder.setRDOUASTCDictSize(1024);
  }
}

export function encode(pixels: Pixels, setting: Setting, role: TextureRole, mipmaps: boolean): Uint8Array {
  const encoder = new basis.BasisEncoder();
  try {
    configure(encoder, setting, role);
    encoder.setMipGen(mipmaps);
    encoder.setSliceSourceImage(0, pixels.data, pixels.width, pixels.height, rawPixels);
    const file = new Uint8Array(pixels.data.length + 2 ** 16);
    const length = encoder.encode(file);
    if (length === 0) throw new Error('Basis Universal could not encode it');
    return file.slice(0, length);
  } finally {
    encoder.delete();
  }
}

/** The first level. */
export function decode(bytes: Uint8Array): Pixels {
  const file = new basis.KTX2File(bytes);
  try {
    const [width, height] = file.isValid() ? [file.getWidth(), file.getHeight()] : [0, 0];
    const data = new Uint8Array(4 * width * height);
    if (width > 0 && file.startTranscoding() && file.transcodeImage(data, 0, 0, 0, rgba32, 0, -1, -1)) {
      return { width, height, data };
    }
    throw new Error('its Basis Universal data is damaged');
  } finally {
    file.close();
    file.delete();
  }
}
