import { finisher } from '../page/finish.js';
import { pictureOf } from '../page/picture.js';

export const canvas = document.querySelector('canvas');
export const backend = new URLSearchParams(location.search).get('backend');

/** Draws the first frame. The page's clock starts with its navigation. */
export async function report(render) {
  render();
  await finisher(canvas, backend)();
  const ms = performance.now();
  render();
  window.firstFrame = { ms, picture: pictureOf(canvas) };
  canvas.dataset.ready = '';
}
