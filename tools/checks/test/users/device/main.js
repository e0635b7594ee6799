import { createDevice } from '@biprism/device';
import program from './tinted.js';

const name = new URLSearchParams(location.search).get('backend');
const canvas = document.querySelector('canvas');
const device = await createDevice({
  canvas,
  backends: { [name]: async () => (await import(`@biprism/${name}`))[name] },
});
const pipeline = device.createPipeline({ program });
const white = device.createTexture({ width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) });
pipeline.uniforms.set({ tint: [1, 0.6, 0.2], gain: 1, map: white });
const vertices = device.createVertexArray({
  streams: [{ layout: { position: 'float32x2' }, data: Float32Array.of(-1, -1, 1, -1, -1, 1) }],
});
device.render({ clear: { color: [0, 0, 1, 1] } }, (pass) => pass.draw({ pipeline, vertices }));
canvas.dataset.ready = '';
