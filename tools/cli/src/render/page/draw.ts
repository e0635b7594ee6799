// This folder runs in the browser, on our public API alone.
import { createDevice, type BackendName, type Device, type DrawOptions, type Pipeline } from '@biprism/device';
import type { JobPart, ProgramJob, RenderJob } from '../job.js';
import { modelPixels } from './model.js';
import { playedPixels } from './play.js';
import { textureFor } from './textures.js';

/** Tells Node which folder to serve. */
export const moduleUrl = import.meta.url;

const backends = {
  webgl2: async () => (await import('@biprism/webgl2')).webgl2,
  webgpu: async () => (await import('@biprism/webgpu')).webgpu,
};

const bytesAt = async (url: string): Promise<ArrayBuffer> => (await fetch(url)).arrayBuffer();

async function drawsOf(device: Device, pipeline: Pipeline, part: JobPart): Promise<DrawOptions[]> {
  const streams = await Promise.all(
    part.streams.map(async ({ layout, url }) => ({ layout, data: await bytesAt(url) })),
  );
  // An input that no stream feeds reads (0, 0, 0, 1).
  const constants = Object.fromEntries(pipeline.program.reflection.attributes.map(({ name }) => [name, []]));
  const vertices = device.createVertexArray({ streams, constants });
  const draws: DrawOptions[] = [];
  for (const { indices: url, ...command } of part.commands) {
    const indices = url ? device.createIndexBuffer({ data: new Uint32Array(await bytesAt(url)) }) : undefined;
    draws.push({ ...command, pipeline, vertices, indices });
  }
  return draws;
}

async function pixelsOf(
  device: Device,
  { program, width, height, values, images, parts }: ProgramJob,
): Promise<Uint8Array> {
  const pipeline = device.createPipeline({ program, depthTest: 'less' });
  pipeline.uniforms.set(values);
  for (const sampler of program.reflection.samplers) {
    // The device binds its own.
    if (sampler.name.startsWith('bp_')) continue;
    const given = Object.hasOwn(images, sampler.name) ? images[sampler.name] : undefined;
    pipeline.uniforms.set(sampler.name, await textureFor(device, sampler, given));
  }
  const draws: DrawOptions[][] = [];
  for (const part of parts) draws.push(await drawsOf(device, pipeline, part));

  const target = device.createRenderTarget({ width, height, depth: 'depth24plus-stencil8', label: 'the picture' });
  device.render({ target, clear: { color: [0, 0, 0, 1], depth: 1 } }, (pass) => {
    for (const options of draws.flat()) pass.draw(options);
  });
  await device.finish();
  return (await target.read()) as Uint8Array;
}

/** Puts the pixels in the page's canvas as a screen shows them: upright and opaque. */
function show(pixels: Uint8Array, { width, height }: RenderJob): void {
  const image = new ImageData(width, height);
  const row = width * 4;
  for (let y = 0; y < height; y++) image.data.set(pixels.subarray(y * row, (y + 1) * row), (height - 1 - y) * row);
  for (let alpha = 3; alpha < image.data.length; alpha += 4) image.data[alpha] = 255;
  const canvas = Object.assign(document.querySelector('canvas')!, { width, height });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
}

/** A failure is a message, since a thrown error would reach Node wrapped in a stack trace. */
export async function draw(backend: BackendName, job: RenderJob): Promise<{ failure?: string; warnings: string[] }> {
  const warnings: string[] = [];
  let device: Device | undefined;
  try {
    if ('model' in job) show(await modelPixels(backend, job, (warning) => warnings.push(warning)), job);
    else if (job.playing) show(await playedPixels(backend, job), job);
    else {
      // A refused program makes `finish` reject, which is enough.
      device = await createDevice({ backends, backend, onError: () => {} });
      show(await pixelsOf(device, job), job);
    }
    return { warnings };
  } catch (error) {
    return { failure: error instanceof Error ? error.message : String(error), warnings };
  } finally {
    device?.dispose();
  }
}
