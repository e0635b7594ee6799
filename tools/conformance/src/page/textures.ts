import type { CompiledProgram, Device, Pipeline, RenderTarget, Texture } from '@biprism/device';

/** A texture of four coloured quarters, bottom row first. */
export function quarterTexture(
  device: Device,
  width: number,
  height: number,
  colors: readonly (readonly number[])[],
): Texture {
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const color = colors[(x < width >> 1 ? 0 : 1) + (y < height >> 1 ? 0 : 2)];
      const bytes = color.map((value) => Math.round(Math.min(1, Math.max(0, value)) * 255));
      data.set(bytes, (y * width + x) * 4);
    }
  }
  return device.createTexture({ width, height, data });
}

export function texelTexture(
  device: Device,
  [width, height, layers]: readonly number[],
  levels: readonly (readonly number[])[],
): Texture {
  const texture = device.createTexture({ type: layers ? '3d' : '2d', width, height, layers, mipmaps: levels.length });
  levels.forEach((bytes, level) => texture.write(new Uint8Array(bytes), { level }));
  return texture;
}

function cover(device: Device, target: RenderTarget, pipeline: Pipeline): void {
  device.render({ target }, (pass) => pass.draw({ pipeline, count: 3 }));
  pipeline.dispose();
}

/** A depth texture that rises from 0 in its first column to 1 in its last. */
export function rampTexture(device: Device, width: number, height: number, program: CompiledProgram): Texture {
  // piglit's is fixed-point, so the reference is clamped. Only this format is sure to be.
  const depth = device.createTexture({ width, height, format: 'depth16unorm' });
  const target = device.createRenderTarget({ color: [], depth });
  const pipeline = device.createPipeline({ program, depthTest: 'always' });
  pipeline.uniforms.set('last', width - 1);
  cover(device, target, pipeline);
  target.dispose();
  return depth;
}

/** A target whose colour is a copy of the depth. */
export function copyDepth(device: Device, depth: Texture, program: CompiledProgram): RenderTarget {
  const target = device.createRenderTarget({ width: depth.width, height: depth.height, color: 'rgba32float' });
  const pipeline = device.createPipeline({ program });
  pipeline.uniforms.set('depth', depth);
  cover(device, target, pipeline);
  return target;
}
