import type { BackendName } from '@biprism/device';
import type { PlayerValues } from '@biprism/scene/player';
import type { JobSettings, ProgramJob } from '../job.js';

const valuesOf = ({ values, images }: JobSettings): PlayerValues => ({
  ...(values as PlayerValues),
  ...Object.fromEntries(Object.entries(images).map(([name, list]) => [name, list.map(({ url }) => url)])),
});

/** The last frame of a program that was written for a host. */
export async function playedPixels(backend: BackendName, job: ProgramJob): Promise<Uint8Array> {
  const { program, width, height, playing } = job;
  const { time, frames, buffers } = playing!;
  const { play } = await import('@biprism/scene/player');
  const player = await play({
    ...{ canvas: new OffscreenCanvas(width, height), backend, program, uniforms: valuesOf(job), autoplay: false },
    buffers: Object.fromEntries(
      buffers.map((buffer) => [buffer.name, { program: buffer.program, uniforms: valuesOf(buffer) }]),
    ),
  }).catch((error: Error) => {
    // The user knows an image by its path.
    const images = [job, ...buffers].flatMap((settings) => Object.values(settings.images).flat());
    throw new Error(images.reduce((message, { url, path }) => message.replace(`"${url}"`, () => path), error.message));
  });
  try {
    for (let left = frames - 1; left >= 0; left--) {
      player.draw(time - left / 60);
      await player.renderer.device.finish();
    }
    return await player.renderer.device.read();
  } finally {
    player.dispose();
  }
}
