// A thread for one image: it encodes or decodes it, and posts its progress and then the result.
import { parentPort, workerData } from 'node:worker_threads';
import { read, write, type KTX2Level } from 'ktx-parse';
import { flipRows, type Pixels } from '../images/pixels.js';
import { decode, encode, type Setting } from './basis-codec.js';
import type { EncodeJob } from './basis.js';
import { climb, goals, psnrOf, type Encoded } from './quality.js';

/** UASTC's blocks stand alone, and Zstandard's frames may follow each other, so a large level is encoded in strips. */
function encodeInStrips({ width, height, data }: Pixels, setting: Setting, { mostTexels, role }: EncodeJob): KTX2Level {
  const rows = 4 * Math.floor(mostTexels / width / 4);
  const strips = Array.from({ length: Math.ceil(height / rows) }, (_, index) => {
    const strip = data.subarray(4 * width * rows * index, 4 * width * rows * (index + 1));
    return read(encode({ width, height: strip.length / 4 / width, data: strip }, setting, role, false)).levels[0];
  });
  return {
    levelData: Buffer.concat(strips.map(({ levelData }) => levelData)),
    uncompressedByteLength: strips.reduce((sum, strip) => sum + strip.uncompressedByteLength, 0),
  };
}

function encodeChain(job: EncodeJob, setting: Setting): Uint8Array {
  const { levels, role, flipY } = job;
  const container = read(encode(levels[levels.length - 1], setting, role, true));
  container.levels.unshift(...levels.slice(0, -1).map((level) => encodeInStrips(level, setting, job)));
  const { width: pixelWidth, height: pixelHeight } = levels[0];
  if (flipY) container.keyValue.KTXorientation = 'ru';
  return write({ ...container, pixelWidth, pixelHeight, levelCount: container.levels.length }, { keepWriter: true });
}

function encodeJob(job: EncodeJob): Promise<Encoded> {
  const { levels, role, best, flipY } = job;
  for (const { data, height } of flipY ? levels : []) flipRows(data, height);
  // ETC1S ties a block's channels together, which bends normals, and has one codebook for all of a file.
  const ladder = (['etc1s', 3, 1, 0] as const).slice(best ? -1 : role === 'normal' || levels.length > 1 ? 1 : 0);
  const attempt = (pixels: Pixels, setting: Setting): Encoded => {
    const data = pixels === levels[0] ? encodeChain(job, setting) : encode(pixels, setting, role, false);
    return { data, psnr: psnrOf(pixels, decode(data).data) };
  };
  return climb(ladder, levels[0], goals[role], attempt, (share) => parentPort!.postMessage(share));
}

parentPort!.postMessage(workerData instanceof Uint8Array ? decode(workerData) : await encodeJob(workerData));
