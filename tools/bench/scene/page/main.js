// Runs one contender: a module beside this one, which gives an engine for `play` and its `render`.
import { finisher } from './finish.js';
import { pictureOf } from './picture.js';
import { play } from './play.js';
import { scenes } from './scenes.js';

const canvas = document.querySelector('canvas');
let engine;
let advance;
let finish;
let frame = 0;

window.bench = {
  async open({ module, backend, tuned, scene: name }) {
    const { default: create } = await import(`./${module}.js`);
    const scene = scenes[name]();
    engine = await create(canvas, backend, scene, tuned);
    advance = await play(scene, engine);
    finish = finisher(canvas, backend);
  },

  /**
   * Gives each frame's milliseconds on the main thread and until the GPU has finished, and the last frame's picture
   * if asked. Reading the picture spoils that frame's second time.
   */
  async run({ frames, rest, look }) {
    const result = { times: [] };
    for (let i = 1; i <= frames; i++) {
      // The browser's software compositor takes both cores to show the last frame, and that is no contender's time.
      for (let idle = 0; idle < (rest ? 4 : 1); idle++) await new Promise(requestAnimationFrame);
      const start = performance.now();
      advance(++frame);
      engine.render();
      const main = performance.now() - start;
      if (look && i === frames) result.picture = pictureOf(canvas);
      await finish();
      result.times.push([main, performance.now() - start]);
    }
    return result;
  },

  /** The last frame again, moved by so many pixels along each diagonal. */
  nudged(pixels) {
    const pictures = [-pixels, pixels].flatMap((x) =>
      [-pixels, pixels].map((y) => {
        engine.nudge(x, y);
        engine.render();
        return pictureOf(canvas);
      }),
    );
    engine.nudge(0, 0);
    return pictures;
  },
};
