import { copyStage, drawFullScreen, fullScreenGroup, fullScreenPipeline } from './full-screen.js';
import type { GpuTarget } from './target.js';

/** Targets hold their bottom row first, as in OpenGL. This is the one place that turns a picture upright. */
export class Presenter {
  readonly #format = navigator.gpu.getPreferredCanvasFormat();
  #pipeline: GPURenderPipeline | undefined;
  #compiling: Promise<unknown> | undefined;
  #shown: GpuTarget | undefined;
  #group!: GPUBindGroup;

  constructor(
    private readonly device: GPUDevice,
    private readonly context: GPUCanvasContext,
    private readonly transparent: boolean,
  ) {}

  prepare(): unknown {
    return (
      this.#pipeline ??
      (this.#compiling ??= this.device.createRenderPipelineAsync(this.#describe()).then(
        (pipeline) => (this.#pipeline ??= pipeline),
        () => {},
      ))
    );
  }

  present(encoder: GPUCommandEncoder, target: GpuTarget): void {
    const { device, context } = this;
    const pipeline = (this.#pipeline ??= device.createRenderPipeline(this.#describe()));
    if (!this.#shown)
      context.configure({ device, format: this.#format, alphaMode: this.transparent ? 'premultiplied' : 'opaque' });
    if (target !== this.#shown)
      this.#group = fullScreenGroup(device, pipeline, [target.description.colors[0].texture.view]);
    this.#shown = target;
    drawFullScreen(encoder, pipeline, this.#group, { view: context.getCurrentTexture().createView() });
  }

  #describe(): GPURenderPipelineDescriptor {
    return fullScreenPipeline(this.device, copyStage(true), this.#format);
  }

  dispose(): void {
    if (this.#shown) this.context.unconfigure();
  }
}
