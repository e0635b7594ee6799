import type { AttributeInfo, Device, RenderTarget, SamplerInfo, Texture, VertexArray } from '@biprism/device';
import type { Box } from '../script.js';

/** OpenGL's current values, for the inputs that no array feeds. */
export function currentValues(
  attributes: readonly AttributeInfo[],
  color: readonly number[],
): Record<string, number[]> {
  const values: Record<string, number[]> = { gl_Normal: [0, 0, 1], gl_Color: [...color] };
  return Object.fromEntries(attributes.map(({ name }) => [name, Object.hasOwn(values, name) ? values[name] : []]));
}

function corners([x, y, width, height]: Box): Float32Array {
  const [right, top] = [x + width, y + height];
  return new Float32Array([x, y, 0, 1, right, y, 0, 1, x, top, 0, 1, right, top, 0, 1]);
}

const blankFormats = { float: 'rgba8unorm', int: 'rgba8sint', uint: 'rgba8uint', shadow: 'depth32float' } as const;

/** A device, with the resources that tests share. */
export class Stock {
  readonly #resources = new Map<string, unknown>();

  constructor(readonly device: Device) {}

  window(width: number, height: number, withDepth: boolean): RenderTarget {
    return this.#get(['window', width, height, withDepth], () =>
      this.device.createRenderTarget({ width, height, depth: withDepth ? 'depth32float' : undefined }),
    );
  }

  /** A strip of four corners. It feeds `piglit_vertex`, else `gl_Vertex`, else input 0, which is the same in OpenGL. */
  rectangle(
    box: Box,
    texCoords: Box | undefined,
    attributes: readonly AttributeInfo[],
    color: readonly number[],
  ): VertexArray {
    const names = attributes.map(({ name }) => name);
    const input = ['piglit_vertex', 'gl_Vertex'].find((name) => names.includes(name)) ?? names[0] ?? 'unused';
    return this.#get(['rectangle', box, texCoords, color, names], () => {
      const streams = [{ layout: { [input]: 'float32x4' } as const, data: corners(box) }];
      const second = names.includes('piglit_texcoord') ? 'piglit_texcoord' : 'gl_MultiTexCoord0';
      if (texCoords) streams.push({ layout: { [second]: 'float32x4' }, data: corners(texCoords) });
      return this.device.createVertexArray({ streams, constants: currentValues(attributes, color) });
    });
  }

  /** What OpenGL samples from a unit without a texture: opaque black. */
  blank({ type, sample }: SamplerInfo): Texture {
    return this.#get(['blank', type, sample], () => {
      const format = blankFormats[sample];
      const options = { type, format, width: 1, height: 1 };
      if (sample === 'shadow') return this.device.createTexture({ ...options, sampler: { compare: 'never' } });
      const texel = [0, 0, 0, sample === 'float' ? 255 : 1];
      const texels = Array.from({ length: type === 'cube' ? 6 : 1 }, () => texel).flat();
      return this.device.createTexture({ ...options, data: new (sample === 'int' ? Int8Array : Uint8Array)(texels) });
    });
  }

  #get<T>(parts: readonly unknown[], create: () => T): T {
    const key = parts.join();
    if (!this.#resources.has(key)) this.#resources.set(key, create());
    return this.#resources.get(key) as T;
  }
}
