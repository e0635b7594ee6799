import type { BackendName } from '@biprism/device';
import type { Model } from '@biprism/mesh';
import type { Renderer, SceneNode } from '@biprism/scene';
import type { ModelJob } from '../job.js';
import { cameraFor } from './camera.js';

async function modelOf({ rest, arrays, url }: ModelJob['model']): Promise<Model> {
  const bytes = await (await fetch(url)).arrayBuffer();
  for (const { places, type, start, end } of arrays) {
    const array: unknown = Reflect.construct(Reflect.get(globalThis, type), [bytes.slice(start, end)]);
    for (const [owner, key] of places) Reflect.set(owner, key, array);
  }
  return rest as Model;
}

async function nodeOf({ model, pose }: ModelJob, onWarning: (warning: string) => void): Promise<SceneNode> {
  const read = await modelOf(model);
  if (!pose) return (await import('@biprism/scene/model')).createModelNode(read, { onWarning });
  const { AnimatedNode, createAnimatedModel } = await import('@biprism/scene/animation');
  const node = new AnimatedNode(await createAnimatedModel(read, { onWarning }));
  return node.play(pose.clip, { loop: false }).seek(pose.time);
}

async function lightsOf({ environment, background, sun }: ModelJob, renderer: Renderer): Promise<SceneNode[]> {
  const { Environment, Shadow } = await import('@biprism/scene/lighting');
  const { DirectionalLight } = await import('@biprism/scene/materials');
  const source =
    typeof environment === 'string'
      ? environment
      : await (
          await import('@biprism/scene/textures')
        ).loadTexture(environment.url, { name: environment.path, renderer });
  // Even light has no detail to keep, and a software GPU takes a second to filter the usual size.
  const sky = new Environment({ source, background: !background, size: source === 'white' ? 32 : undefined });
  return sun ? [sky, new DirectionalLight({ position: sun, shadow: new Shadow() })] : [sky];
}

/** A model with the ready materials. The scene's code is loaded only now, as stage files need none of it. */
export async function modelPixels(
  backend: BackendName,
  job: ModelJob,
  onWarning: (warning: string) => void,
): Promise<Uint8Array> {
  const { createRenderer, Scene } = await import('@biprism/scene');
  const { PostChain } = await import('@biprism/scene/post');
  const renderer = await createRenderer({
    canvas: new OffscreenCanvas(job.width, job.height),
    backend,
    antialias: false,
  });
  try {
    const scene = new Scene({ background: job.background });
    const camera = await cameraFor(scene.add(await nodeOf(job, onWarning)), job);
    for (const light of await lightsOf(job, renderer)) scene.add(light);
    new PostChain(renderer, { toneMapping: job.toneMapping }).render(scene, camera);
    const [pixels] = await Promise.all([renderer.device.read(), renderer.device.finish()]);
    return pixels;
  } finally {
    renderer.dispose();
  }
}
