import type { Device, IndexBuffer, VertexArray, VertexStream } from '@biprism/device';
import { toFloats, type MeshData } from '@biprism/mesh';
import type { Renderer } from '@biprism/scene';

/** Gives what `create` makes on the renderer's device. A new device, as after a GPU reset, gets it made again. */
export function onDevice<Made>(renderer: Renderer, create: (device: Device) => Made): () => Made {
  let [device, made] = [renderer.device, create(renderer.device)];
  return () => {
    if (device !== renderer.device) [device, made] = [renderer.device, create(renderer.device)];
    return made;
  };
}

/** Copies a shape from `@biprism/mesh` to the GPU, under the names that a shader has for positions and normals. */
export function uploadShape(
  device: Device,
  { attributes, commands }: MeshData,
  { position = 'position', normal = 'normal', instances = [] as VertexStream[] } = {},
): { vertices: VertexArray; indices: IndexBuffer } {
  const streams: VertexStream[] = [
    { layout: { [position]: 'float32x3' }, data: toFloats(attributes.position) },
    { layout: { [normal]: 'float32x3' }, data: toFloats(attributes.normal) },
    ...instances,
  ];
  return {
    vertices: device.createVertexArray({ streams }),
    indices: device.createIndexBuffer({ data: commands[0].indices! }),
  };
}
