import { createRenderer } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import { above, firstPixel, floorScene, reset } from './common.js';

function ask(request: string): Promise<OffscreenCanvas> {
  postMessage(request);
  return new Promise((resolve) => addEventListener('message', ({ data }) => resolve(data), { once: true }));
}

async function run(backend: 'webgl2' | 'webgpu') {
  const renderer = await createRenderer({ canvas: await ask('canvas'), backend, replaceCanvas: () => ask('canvas') });
  const scene = floorScene([0, 1, 0]);
  let frames = 0;
  await new Promise((resolve) =>
    renderer.start(() => {
      renderer.render(scene, above);
      if (++frames === 3) resolve(renderer.stop());
    }),
  );
  const pixels = [await firstPixel(renderer)];
  await reset(renderer);
  pixels.push(await firstPixel(renderer));
  await ask('screenshot');

  const { node } = await loadModelNode('/packed.glb', { material: floorScene([0, 0, 1]).children[0].material });
  scene.add(node).setPosition(0, 1, 0);
  renderer.render(scene, above);
  await renderer.setBackend(backend === 'webgpu' ? 'webgl2' : 'webgpu');
  pixels.push(await firstPixel(renderer));
  await ask('screenshot');
  return { pixels, last: renderer.backend };
}

addEventListener('message', ({ data }) => run(data).then(postMessage, reportError), { once: true });
