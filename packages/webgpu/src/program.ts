import type { CompiledProgram } from '@biprism/device';
import type { DrawCommand, Handle } from '@biprism/device/backend';
import { BlockGroups, TextureGroups } from './bind-groups.js';
import { Cache } from './cache.js';
import { colorTargets, depthStencilState, primitiveState } from './render-state.js';
import type { GpuTarget } from './target.js';
import type { Compilation, Validator } from './validator.js';
import type { VertexFetch } from './vertex-input.js';

/** A program's modules, and a native pipeline for each way in which it has been drawn. */
export class GpuProgram implements Handle {
  readonly blocks: BlockGroups;
  readonly textures: TextureGroups;
  /** The vertex stage reads as many blocks as WebGPU guarantees, so vertex fetch can have no uniform buffer. */
  readonly isFull: boolean;
  /** By their code. */
  readonly #modules = new Map<string, GPUShaderModule>();
  #pipelines = new Cache<Compilation<GPURenderPipeline>>();

  constructor(
    private readonly device: GPUDevice,
    private readonly validator: Validator,
    private readonly source: CompiledProgram,
  ) {
    const { reflection } = source;
    this.blocks = new BlockGroups(device, reflection);
    this.textures = new TextureGroups(device, reflection);
    const blocks = reflection.blocks.filter(({ stages }) => stages.includes('vertex'));
    this.isFull = blocks.length >= device.limits.maxUniformBuffersPerShaderStage;
  }

  /** @param ahead Compiles it in the background, if it is new. Otherwise it can be used at once, unless it is invalid. */
  pipeline(
    draw: DrawCommand,
    target: GpuTarget,
    fetch: VertexFetch,
    textures: GPUBindGroupLayout,
    ahead: boolean,
  ): Compilation<GPURenderPipeline> {
    const { device } = this;
    const { state, primitive, indexSize } = draw;
    const shape = this.#pipelines.at(primitive).at(primitive.endsWith('strip') ? indexSize : 0);
    const compilation = (shape.at(target.key).at(state.key).at(fetch.key).under(textures).value ??= {});
    if (ahead ? !compilation.answered : !compilation.native && compilation.valid !== false) {
      this.validator.compile(compilation, this.source, this.#modules, () =>
        device[ahead ? 'createRenderPipelineAsync' : 'createRenderPipeline'](
          this.#describe(draw, target, fetch, textures),
        ),
      );
    }
    return compilation;
  }

  #module(code = ''): GPUShaderModule {
    const module = this.#modules.get(code) ?? this.device.createShaderModule({ label: this.source.name, code });
    this.#modules.set(code, module);
    return module;
  }

  #describe(
    draw: DrawCommand,
    target: GpuTarget,
    fetch: VertexFetch,
    textures: GPUBindGroupLayout,
  ): GPURenderPipelineDescriptor {
    const { device } = this;
    const { name: label, wgsl, reflection } = this.source;
    const { adapter } = fetch;
    const module = this.#module(wgsl.vertex + (adapter?.code ?? ''));
    const bindGroupLayouts = [this.blocks.layout, textures, ...(adapter ? [adapter.layout] : [])];
    const depthStencil = depthStencilState(draw, target);
    return {
      label,
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module, entryPoint: adapter ? 'bp_adapted' : 'main', buffers: [...fetch.layouts] },
      fragment: {
        module: this.#module(wgsl.fragment),
        entryPoint: reflection.writesDepth && !depthStencil ? 'bp_withoutDepth' : 'main',
        targets: colorTargets(draw.state, reflection, target),
      },
      primitive: primitiveState(draw),
      depthStencil,
      multisample: { count: target.description.samples },
    };
  }

  // WebGPU frees modules and pipelines by garbage collection alone.
  dispose(): void {
    this.#pipelines = new Cache();
  }
}
