import type { BackendName } from '@biprism/device';
import { box } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { AmbientLight, DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import { nextFrame } from '../gallery/dom.js';
import { accents } from '../shared/palette.js';

const [side, pixels, warmUp, mostFrames, mostMilliseconds] = [50, 256, 3, 60, 1000];

function wallOfBoxes(): { scene: Scene; boxes: Mesh[] } {
  const scene = new Scene();
  scene.add(new AmbientLight({ intensity: 0.2 }));
  scene.add(new DirectionalLight({ position: [1, 2, 3] }));
  const [cube, materials] = [box(), accents.map((color) => new LambertMaterial({ color }))];
  const boxes = Array.from({ length: side * side }, (_, i) => {
    const position = [(i % side) - (side - 1) / 2, Math.floor(i / side) - (side - 1) / 2, 0] as const;
    return scene.add(new Mesh(cube, materials[i % materials.length], { position, scale: 0.6 }));
  });
  return { scene, boxes };
}

/** Gives a line for each timing. They are means, as a browser's clock may step by a whole millisecond. */
export async function benchmark(backend: BackendName, canvas: HTMLCanvasElement): Promise<string[]> {
  Object.assign(canvas, { width: pixels, height: pixels });
  const { scene, boxes } = wallOfBoxes();
  const camera = new PerspectiveCamera({ position: [0, 0, 1.3 * side] });
  const start = performance.now();
  const renderer = await createRenderer({ canvas, backend, autoResize: false });

  async function frame(): Promise<{ main: number; all: number }> {
    const before = performance.now();
    for (const one of boxes) one.rotateY(0.05);
    renderer.render(scene, camera);
    const main = performance.now() - before;
    await renderer.device.finish();
    return { main, all: performance.now() - before };
  }

  async function timed(name: string): Promise<string> {
    for (let i = 0; i < warmUp; i++) await frame();
    let [frames, main, all] = [0, 0, 0];
    for (; frames < mostFrames && all < mostMilliseconds; frames++) {
      await nextFrame();
      const times = await frame();
      main += times.main;
      all += times.all;
    }
    await frame();
    const bytes = await renderer.device.read();
    if (!bytes.some((byte, at) => at % 4 < 3 && byte > 0)) throw new Error('The boxes were not drawn.');
    const mean = (total: number): string => `${(total / frames).toFixed(2)} ms`;
    return `${name}: ${mean(main)} on the main thread, ${mean(all)} until the GPU ends (${frames} frames)`;
  }

  try {
    await frame();
    const lines = [`First frame: ${Math.round(performance.now() - start)} ms`];
    lines.push(await timed(`${boxes.length} turning boxes, instanced`));
    renderer.optimizations.instancing = false;
    lines.push(await timed(`${boxes.length} turning boxes, a draw each`));
    return lines;
  } finally {
    renderer.dispose();
  }
}
