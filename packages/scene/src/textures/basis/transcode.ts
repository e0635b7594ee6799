// Runs in a worker and in the page alike.
import { createBasis } from '../generated/basis-glue.js';

interface Ktx2File {
  isValid(): boolean;
  startTranscoding(): number;
  getLevels(): number;
  getLayers(): number;
  getFaces(): number;
  getImageTranscodedSizeInBytes(level: number, layer: number, face: number, target: number): number;
  transcodeImage(out: Uint8Array, ...imageTargetFlagsAndChannels: number[]): number;
  close(): void;
  delete(): void;
}

interface Basis {
  initializeBasis(): void;
  KTX2File: new (file: Uint8Array) => Ktx2File;
}

/** Gives each level of a KTX2 file in the format that Basis Universal numbers `target`. */
export type Transcode = (file: Uint8Array, target: number) => Uint8Array[];

function transcode(basis: Basis, bytes: Uint8Array, target: number): Uint8Array[] {
  basis.initializeBasis();
  const file = new basis.KTX2File(bytes);
  try {
    if (!file.isValid() || !file.startTranscoding())
      throw new Error('its Basis Universal header is damaged. Encode it again.');
    const faces = file.getFaces();
    const images = faces * (file.getLayers() || 1);
    return Array.from({ length: file.getLevels() }, (_, level) => {
      const size = file.getImageTranscodedSizeInBytes(level, 0, 0, target);
      const out = new Uint8Array(size * images);
      for (let image = 0; image < images; image++) {
        const part = out.subarray(image * size, (image + 1) * size);
        if (!file.transcodeImage(part, level, Math.floor(image / faces), image % faces, target, 0, -1, -1)) {
          throw new Error(`its Basis Universal data is damaged at level ${level}. Encode it again.`);
        }
      }
      return out;
    });
  } finally {
    file.close();
    file.delete();
  }
}

export async function instantiate(module: WebAssembly.Module): Promise<Transcode> {
  const basis = await new Promise<Basis>((resolve, reject) => {
    const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): object =>
      WebAssembly.instantiate(module, imports).then(done).catch(reject);
    createBasis({ instantiateWasm }).then((made) => resolve(made as Basis), reject);
  });
  return (file, target) => transcode(basis, file, target);
}
