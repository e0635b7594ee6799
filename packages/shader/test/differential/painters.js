// The half that runs in the page. All that goes in and out is plain data, so that Node can drive it too.
import { createDevice } from '@biprism/device';
import { webgl2 } from '@biprism/webgl2';
import { webgpu } from '@biprism/webgpu';
import { createPlainWebgl2, height, width } from './plain-webgl2.js';

async function drawThrough(device, program, { loose, block }) {
  const owned = [];
  const own = (resource) => (owned.push(resource), resource);
  try {
    const target = own(device.createRenderTarget({ width, height, color: 'rgba32uint' }));
    const pipeline = own(device.createPipeline({ program }));
    pipeline.uniforms.set(loose);
    // The very bytes that plain WebGL2 laid out.
    if (block) pipeline.uniforms.set('Block', own(device.createBuffer({ data: new Uint8Array(block) })));
    device.render({ target, clear: { color: [0, 0, 0, 1] } }, (pass) => pass.draw({ pipeline, count: 3 }));
    return { pixels: [...(await target.read())] };
  } finally {
    await device.finish().finally(() => owned.forEach((resource) => resource.dispose()));
  }
}

/** Rejects where a backend is missing. */
export async function createPainters() {
  const devices = {};
  for (const backend of ['webgl2', 'webgpu'])
    devices[backend] = await createDevice({ backends: { webgl2, webgpu }, backend });
  return {
    plain: createPlainWebgl2(),
    translated: (backend, program, uniforms) =>
      drawThrough(devices[backend], program, uniforms).catch((error) => ({ error: error.message })),
    dispose: () => Object.values(devices).forEach((device) => device.dispose()),
  };
}
