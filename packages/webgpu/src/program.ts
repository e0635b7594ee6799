import type { CompiledProgram } from '@biprism/device';
import type { DrawCommand, Handle } from '@biprism/device/backend';
import { BlockGroups, TextureGroups } from './bind-groups.js';
import { Cache } from './cache.js';
import { colorTargets, depthStencilState, primitiveState } from './render-state.js';
import type { GpuTarget } from './target.js';
import type { VertexFetch } from './vertex-input.js';

/** A program's modules, and a native pipeline for each way in which it has been drawn. */
export class GpuProgram implements Handle {
  readonly blocks: BlockGroups;
  readonly textures: TextureGroups;
  readonly #fragment: GPUShaderModule;
  #vertexModules = new Cache<GPUShaderModule>();
  #pipelines = new Cache<GPURenderPipeline>();

  constructor(
    private readonly device: GPUDevice,
    private readonly source: CompiledProgram,
  ) {
    this.blocks = new BlockGroups(device, source.reflection);
    this.textures = new TextureGroups(device, source.reflection);
    this.#fragment = device.createShaderModule({ label: source.name, code: source.wgsl.fragment ?? '' });
  }

  pipeline(draw: DrawCommand, target: GpuTarget, fetch: VertexFetch, textures: GPUBindGroupLayout): GPURenderPipeline {
    const { state, primitive, indexSize } = draw;
    const shape = this.#pipelines.at(primitive).at(primitive.endsWith('strip') ? indexSize : 0);
    const cached = shape.at(target.key).at(state.key).at(fetch.key).under(textures);
    return (cached.value ??= this.#create(draw, target, fetch, textures));
  }

  #create(draw: DrawCommand, target: GpuTarget, fetch: VertexFetch, textures: GPUBindGroupLayout): GPURenderPipeline {
    const { device } = this;
    const { name: label, wgsl, reflection } = this.source;
    const { adapter } = fetch;
    const extra = adapter?.code ?? '';
    const module = (this.#vertexModules.at(extra).value ??= device.createShaderModule({
      label,
      code: wgsl.vertex + extra,
    }));
    const bindGroupLayouts = [this.blocks.layout, textures, ...(adapter ? [adapter.layout] : [])];
    const depthStencil = depthStencilState(draw, target);
    return device.createRenderPipeline({
      label,
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module, entryPoint: adapter ? 'bp_adapted' : 'main', buffers: [...fetch.layouts] },
      fragment: {
        module: this.#fragment,
        entryPoint: reflection.writesDepth && !depthStencil ? 'bp_withoutDepth' : 'main',
        targets: colorTargets(draw.state, reflection, target),
      },
      primitive: primitiveState(draw),
      depthStencil,
      multisample: { count: target.description.samples },
    });
  }

  // WebGPU frees modules and pipelines by garbage collection alone.
  dispose(): void {
    this.#vertexModules = new Cache();
    this.#pipelines = new Cache();
  }
}
