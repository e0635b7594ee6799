import type { MeshData } from '../mesh.js';
import type { Model, ModelMaterial, ModelMesh, ModelNode, ModelTexture } from '../model.js';

export const atRest = { translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] } as const;

/** A model with one root node for each mesh. */
export function modelOf(meshes: readonly ModelMesh[], rest: Partial<Model> = {}): Model {
  const nodes = meshes.map(({ name }, mesh): ModelNode => ({ name, ...atRest, mesh }));
  return { nodes, meshes, materials: [], images: [], skins: [], clips: [], warnings: [], ...rest };
}

export function asModel(source: Model | MeshData): Model {
  return 'attributes' in source ? modelOf([{ name: '', parts: [{ geometry: source }] }]) : source;
}

export function plainMaterial(name: string): ModelMaterial {
  return {
    name,
    baseColor: [1, 1, 1, 1],
    metallic: 0,
    roughness: 1,
    emissive: [0, 0, 0],
    alphaMode: 'opaque',
    alphaCutoff: 0.5,
    doubleSided: false,
    unlit: false,
  };
}

/** For formats that put v = 0 at the bottom of the image. The uvs themselves stay as the file has them. */
export function flippedTexture(image: number, offset = [0, 0], scale = [1, 1]): ModelTexture {
  return {
    image,
    uvSet: 0,
    wrap: ['repeat', 'repeat'],
    magFilter: 'linear',
    minFilter: 'linear',
    mipmapFilter: 'linear',
    transform: { offset: [offset[0], 1 - offset[1]], rotation: 0, scale: [scale[0], -scale[1]] },
  };
}

export function mapGeometry(model: Model, change: (geometry: MeshData, mesh: number) => MeshData): Model {
  const meshes = model.meshes.map((mesh, index) => ({
    ...mesh,
    parts: mesh.parts.map((part) => ({ ...part, geometry: change(part.geometry, index) })),
  }));
  return { ...model, meshes };
}

/** An empty cache for each geometry that several parts have. The others need none. */
export function sharedGeometries<Key, Value>({ meshes }: Model): Map<MeshData, Map<Key, Value>> {
  const [seen, shared] = [new Set<MeshData>(), new Map<MeshData, Map<Key, Value>>()];
  for (const { geometry } of meshes.flatMap(({ parts }) => parts)) {
    if (seen.has(geometry) && !shared.has(geometry)) shared.set(geometry, new Map());
    seen.add(geometry);
  }
  return shared;
}
