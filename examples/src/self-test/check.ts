import type { Device } from '@biprism/device';
import { messageOf } from '../gallery/dom.js';
import type { Convention } from './conventions/convention.js';

export interface Outcome {
  readonly verdict: 'pass' | 'FAIL' | 'n/a';
  readonly detail?: string;
}

function shownPixels({ canvas }: Device): Uint8ClampedArray {
  const { width, height } = canvas;
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d')!;
  context.drawImage(canvas, 0, 0);
  return context.getImageData(0, 0, width, height).data;
}

/** RGBA bytes, with the top row first. */
async function picture(device: Device, convention: Convention): Promise<number[]> {
  const { expected, target: color = 'rgba8unorm' } = convention;
  const size = { width: expected[0].length, height: expected.length };
  const draws = convention.draws(device);
  if (color === 'canvas') Object.assign(device.canvas, size);
  const target =
    color === 'canvas' ? undefined : device.createRenderTarget({ ...size, color, depth: 'depth24plus-stencil8' });
  device.render({ target, clear: { color: [0, 0, 0, 1], depth: 1, stencil: 0 } }, (pass) => {
    for (const draw of draws) pass.draw(draw);
  });
  if (!target) return [...shownPixels(device)];
  const bytes = [...(await target.read())];
  const stride = 4 * size.width;
  return expected.flatMap((_, row) => bytes.slice((size.height - 1 - row) * stride, (size.height - row) * stride));
}

const spelt = (bytes: number[]): string => bytes.map((byte, at) => `${at % 4 ? ',' : ' '}${byte}`).join('');

export async function check(device: Device, convention: Convention): Promise<Outcome> {
  const { needs, tolerance = 0 } = convention;
  if (needs && !device.capabilities.has(needs)) return { verdict: 'n/a', detail: `this device has no ${needs}` };
  try {
    // `finish` rejects with what the browser reported, which must not be left for the next convention.
    const got = await picture(device, convention).finally(() => device.finish());
    const expected = convention.expected.flat(2);
    if (expected.every((byte, at) => Math.abs(got[at] - byte) <= tolerance)) return { verdict: 'pass' };
    return { verdict: 'FAIL', detail: `expected${spelt(expected)}, got${spelt(got)}` };
  } catch (error) {
    return { verdict: 'FAIL', detail: messageOf(error) };
  }
}
