// Shows one three.js scene on each backend of WebGPURenderer, above its source.
import { NeutralToneMapping, WebGPURenderer } from 'three/webgpu';
import { byId } from '../gallery/dom.js';
import { createGlobe } from './globe.js';
import source from './globe.ts?raw';

const frozen = new URLSearchParams(location.search).get('time');

async function show(backend: 'webgl2' | 'webgpu'): Promise<void> {
  const canvas = byId(backend).querySelector('canvas')!;
  const renderer = await new WebGPURenderer({ canvas, antialias: true, forceWebGL: backend === 'webgl2' }).init();
  if (backend === 'webgpu' && !('isWebGPUBackend' in renderer.backend)) throw new Error('not in this browser');
  renderer.setSize(640, 400, false);
  renderer.toneMapping = NeutralToneMapping;
  const { scene, camera, time } = createGlobe();
  await renderer.setAnimationLoop((milliseconds) => {
    time.value = Number(frozen ?? milliseconds / 1000) || 0;
    renderer.render(scene, camera);
    Object.assign(canvas.dataset, { backend, ready: '' });
    if (frozen !== null) void renderer.setAnimationLoop(null);
  });
}

byId('code').textContent = source;
for (const backend of ['webgl2', 'webgpu'] as const)
  show(backend).catch((error: Error) => byId(backend).querySelector('figcaption')!.append(`: ${error.message}`));
