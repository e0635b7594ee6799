// Runs one contender. Each module beside this one builds a scene and gives `{ move, moveCamera, render }`.
import { finisher } from './finish.js';
import { cameraX, layout } from './layout.js';

const canvas = document.querySelector('canvas');
let contender;
let finish;
let moving;
let frame = 0;

function step() {
  frame++;
  if (moving) contender.move(frame);
  else contender.moveCamera(cameraX(frame));
  contender.render();
}

window.bench = {
  async open({ module, backend, ...scene }) {
    const { default: create } = await import(`./${module}.js`);
    contender = await create(canvas, backend, layout(scene));
    finish = finisher(canvas, backend);
    moving = scene.moving;
  },

  /** For each frame: the milliseconds on the main thread, and until the GPU has finished. */
  async run(frames) {
    const times = [];
    for (let i = 0; i < frames; i++) {
      // The browser's software compositor takes both cores to show the last frame, and that is no contender's time.
      for (let idle = 0; idle < 4; idle++) await new Promise(requestAnimationFrame);
      const start = performance.now();
      step();
      const main = performance.now() - start;
      await finish();
      times.push([main, performance.now() - start]);
    }
    return times;
  },

  /** Draws one more frame, and gives a 1 for each pixel that is not background. */
  coverage() {
    step();
    const context = new OffscreenCanvas(256, 256).getContext('2d');
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, 256, 256);
    return Array.from({ length: 256 * 256 }, (_, i) => Number(data[4 * i] + data[4 * i + 1] + data[4 * i + 2] > 0));
  },
};
