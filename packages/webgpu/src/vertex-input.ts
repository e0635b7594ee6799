import type { AttributeBinding, AttributeSource, Handle } from '@biprism/device/backend';
import { isNativeVertexFormat } from './formats.js';
import type { GpuHandles } from './handles.js';
import { settingsPerAttribute, vertexEntry } from './vertex-entry.js';

type Attribute = AttributeBinding<GpuHandles>;
type Source = AttributeSource<GpuHandles>;

/** How a pipeline gets its attributes. */
export interface VertexFetch {
  /** Equal for fetches that can share pipelines. */
  readonly key: string;
  readonly layouts: readonly GPUVertexBufferLayout[];
  /** By vertex buffer slot. */
  readonly streams: readonly Source[];
  /** Present where the program's own entry point will not do. */
  readonly adapter?: { readonly code: string; readonly layout: GPUBindGroupLayout; readonly group: GPUBindGroup };
}

function isNative({ scalar }: Attribute, source: Source, quads: boolean): boolean {
  const { format, offset, fieldOffset, stride, divisor } = source;
  const aligned = offset % 4 === 0 && stride % 4 === 0 && fieldOffset % Math.min(4, format.size) === 0;
  return aligned && isNativeVertexFormat(format, scalar) && (divisor === 1 || (divisor === 0 && !quads));
}

/** What differs between meshes of one format. It stays out of the code, so that they share a pipeline. */
function packSettings(attributes: readonly Attribute[]): Uint32Array<ArrayBuffer> {
  const words = new Uint32Array(4 * (attributes.length * settingsPerAttribute || 1));
  const floats = new Float32Array(words.buffer);
  attributes.forEach(({ scalar, source, constant }, index) => {
    const start = 4 * index * settingsPerAttribute;
    if (source) words[start] = source.offset + source.fieldOffset;
    (scalar === 'float' ? floats : words).set(source?.decode ?? constant ?? [], start + 4);
  });
  return words;
}

export class GpuVertexInput implements Handle {
  readonly #fetches: VertexFetch[] = [];
  #settings: GPUBuffer | undefined;

  constructor(
    private readonly device: GPUDevice,
    private readonly attributes: readonly Attribute[],
  ) {}

  /** @param inline The settings go in the code, as the program leaves no uniform buffer for them. */
  fetch(quads: boolean, inline: boolean): VertexFetch {
    return (this.#fetches[(quads ? 1 : 0) + (inline ? 2 : 0)] ??= this.#plan(quads, inline));
  }

  #plan(quads: boolean, inline: boolean): VertexFetch {
    const streams: Source[] = [];
    const layouts: (GPUVertexBufferLayout & { attributes: GPUVertexAttribute[] })[] = [];
    const pulled: GPUBuffer[] = [];
    const bindings = this.attributes.map((attribute) => {
      const { source, location: shaderLocation } = attribute;
      if (!source) return undefined;
      if (!isNative(attribute, source, quads))
        return pulled.indexOf(source.buffer.buffer) + 1 || pulled.push(source.buffer.buffer);
      let slot = streams.findIndex(({ stream }) => stream === source.stream);
      if (slot < 0) slot = streams.push(source) - 1;
      layouts[slot] ??= {
        arrayStride: source.stride,
        stepMode: source.divisor ? 'instance' : 'vertex',
        attributes: [],
      };
      layouts[slot].attributes.push({
        shaderLocation,
        offset: source.fieldOffset,
        format: source.format.name as GPUVertexFormat,
      });
      return undefined;
    });
    const key = JSON.stringify(layouts);
    if (!quads && pulled.length === 0 && this.attributes.every(({ source }) => source && !source.decode)) {
      return { key, layouts, streams };
    }
    const settings = packSettings(this.attributes);
    const code = vertexEntry(this.attributes, bindings, quads, inline && settings);
    return { key: key + code, layouts, streams, adapter: { code, ...this.#bind(pulled, !inline && settings) } };
  }

  #bind(
    pulled: readonly GPUBuffer[],
    settings: Uint32Array<ArrayBuffer> | false,
  ): { layout: GPUBindGroupLayout; group: GPUBindGroup } {
    const { device } = this;
    if (settings && !this.#settings) {
      const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
      this.#settings = device.createBuffer({ size: settings.byteLength, usage });
      device.queue.writeBuffer(this.#settings, 0, settings);
    }
    const entries = [settings && this.#settings, ...pulled].flatMap((buffer, binding) =>
      buffer ? { binding, resource: { buffer } } : [],
    );
    const layout = device.createBindGroupLayout({
      entries: entries.map(({ binding }) => ({
        binding,
        visibility: GPUShaderStage.VERTEX,
        buffer: { type: binding === 0 ? 'uniform' : 'read-only-storage' },
      })),
    });
    return { layout, group: device.createBindGroup({ layout, entries }) };
  }

  dispose(): void {
    this.#settings?.destroy();
  }
}
