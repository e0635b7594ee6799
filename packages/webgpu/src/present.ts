import { drawFullScreen, fullScreenGroup, fullScreenPipeline } from './full-screen.js';
import type { GpuTarget } from './target.js';

const fragmentStage = `
@group(0) @binding(0) var source: texture_2d<f32>;
@fragment fn fragment(pixel: Pixel) -> @location(0) vec4f {
  let at = vec2u(pixel.position.xy);
  return textureLoad(source, vec2u(at.x, textureDimensions(source).y - 1u - at.y), 0);
}`;

/** Targets hold their bottom row first, as in OpenGL. This is the one place that turns a picture upright. */
export class Presenter {
  #pipeline: GPURenderPipeline | undefined;
  #shown: GpuTarget | undefined;
  #group!: GPUBindGroup;

  constructor(
    private readonly device: GPUDevice,
    private readonly context: GPUCanvasContext,
    private readonly transparent: boolean,
  ) {}

  present(encoder: GPUCommandEncoder, target: GpuTarget): void {
    const { device, context } = this;
    if (!this.#pipeline) {
      const format = navigator.gpu.getPreferredCanvasFormat();
      context.configure({ device, format, alphaMode: this.transparent ? 'premultiplied' : 'opaque' });
      this.#pipeline = fullScreenPipeline(device, fragmentStage, format);
    }
    const pipeline = this.#pipeline;
    if (target !== this.#shown)
      this.#group = fullScreenGroup(device, pipeline, [target.description.colors[0].texture.view]);
    this.#shown = target;
    drawFullScreen(encoder, pipeline, this.#group, { view: context.getCurrentTexture().createView() });
  }

  dispose(): void {
    if (this.#pipeline) this.context.unconfigure();
  }
}
