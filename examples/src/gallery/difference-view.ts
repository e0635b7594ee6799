import { paintDifference, threshold, type Difference } from './difference.js';
import { element, nextFrame } from './dom.js';
import type { Showing } from './showing.js';

function describe({ differing, largest }: Difference, pixels: number): string {
  if (largest === 0) return 'Every pixel is the same.';
  if (differing === 0) return `No pixel is off by more than ${largest}/255.`;
  const [count, total] = [differing, pixels].map((number) => number.toLocaleString('en'));
  return `${count} of ${total} pixels ${differing > 1 ? 'are' : 'is'} off by more than ${threshold}/255.`;
}

/** Adds a third picture to two side by side, which follows their difference until they stop. */
export async function showDifference({ element: parent, pictures, signal }: Showing): Promise<void> {
  const canvas = element('canvas', { role: 'img', ariaLabel: 'Where the two pictures differ' });
  const frame = element('div', { className: 'frame difference' }, canvas);
  frame.dataset.caption = 'Difference';
  const verdict = element('output', { id: 'verdict', ariaLive: 'off' }, 'Comparing…');
  const key = element(
    'span',
    { className: 'key' },
    element('span', { className: 'slight' }, `up to ${threshold}/255`),
    element('span', { className: 'marked' }, 'more'),
  );
  parent.append(frame, element('p', { className: 'verdict' }, verdict, key));

  const pen = canvas.getContext('2d')!;
  const renderers = pictures.map(({ renderer }) => renderer);
  while (!signal.aborted) {
    const started = performance.now();
    const { width, height } = renderers[0].device.canvas;
    // Both are read between two frames, so both show the same moment. A GPU that is lost just now gives nothing.
    const [a, b] = await Promise.all(renderers.map(({ device }) => device.read().catch(() => undefined)));
    if (a?.length === 4 * width * height && b?.length === a.length) {
      const image = pen.createImageData(width, height);
      verdict.value = describe(paintDifference(image.data, a, b, width), width * height);
      Object.assign(canvas, { width, height });
      pen.putImageData(image, 0, 0);
    }
    // Resting as long as it worked leaves a slow machine to the pictures themselves.
    await new Promise((resolve) => setTimeout(resolve, Math.max(30, performance.now() - started)));
    // A hidden tab has no frames, and so does no work.
    await nextFrame();
    await new Promise((resolve) => setTimeout(resolve));
  }
}
