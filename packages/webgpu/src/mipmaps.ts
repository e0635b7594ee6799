import { Cache } from './cache.js';
import { drawFullScreen, fullScreenGroup, fullScreenPipeline } from './full-screen.js';
import { submit } from './submit.js';
import type { GpuTexture } from './texture.js';

// One linear sample at the centre of each smaller texel, as OpenGL drivers take.
function fragmentStage(size: 2 | 3): string {
  return `
@group(0) @binding(0) var source: texture_${size}d<f32>;
@group(0) @binding(1) var linear: sampler;
@fragment fn fragment(pixel: Pixel) -> @location(0) vec4f {
  let size = max(textureDimensions(source) / 2u, vec${size}u(1u));
  let centre = vec3f(pixel.position.xy, f32(pixel.layer) + 0.5).${'xyz'.slice(0, size)};
  return textureSampleLevel(source, linear, centre / vec${size}f(size), 0.0);
}`;
}

/** WebGPU has no call for this, so each level is drawn from the one before. */
export class MipmapGenerator {
  readonly #pipelines = new Cache<GPURenderPipeline>();
  #sampler: GPUSampler | undefined;

  constructor(private readonly device: GPUDevice) {}

  generate(texture: GpuTexture): void {
    const { device } = this;
    const { type, format, levels, layers } = texture.description;
    const size = type === '3d' ? 3 : 2;
    const cached = this.#pipelines.at(size).at(format.name);
    const pipeline = (cached.value ??= device.createRenderPipeline(
      fullScreenPipeline(device, fragmentStage(size), format.name),
    ));
    const sampler = (this.#sampler ??= device.createSampler({ minFilter: 'linear', magFilter: 'linear' }));
    submit(device, (encoder) => {
      for (let level = 1; level < levels; level++) {
        const count = type === '3d' ? Math.max(1, layers >> level) : layers;
        for (let layer = 0; layer < count; layer++) {
          const source = texture.slice(level - 1, layer).view;
          drawFullScreen(
            encoder,
            pipeline,
            fullScreenGroup(device, pipeline, [source, sampler]),
            texture.slice(level, layer),
          );
        }
      }
    });
  }
}
