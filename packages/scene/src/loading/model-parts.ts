import { computeNormals } from '@biprism/mesh';
import { attributeForInput } from '@biprism/mesh/internal';
import type { MeshData, Model, ModelMaterial, ModelPart } from '@biprism/mesh';
import type { Material } from '../index.js';
import type { CompileOptions } from './compile-ahead.js';
import { textureLoader, type TextureLoader } from './model-textures.js';

/** Called once for each of a model's materials that is used, and with `undefined` for parts that have none. */
export type MaterialFactory = (
  source: ModelMaterial | undefined,
  texture: TextureLoader,
) => Material | Promise<Material>;

/** What `createModelNode` takes. */
export interface ModelNodeOptions extends CompileOptions {
  /** One material for every part, or a function that makes them. Default: the nearest ready materials. */
  readonly material?: Material | MaterialFactory;
  readonly signal?: AbortSignal;
}

/** What a `Mesh` needs of one of a model's parts. */
export interface ReadyPart {
  readonly data: MeshData;
  readonly material: Material;
}

/** Files often leave normals out. They are made only for a material that reads them. */
function withNormals(data: MeshData, material: Material, { format }: Model): MeshData {
  const { attributes: mapped = {} } = material.settings;
  const wanted = material.program.reflection.attributes.some(
    ({ name }) => (mapped[name] ?? attributeForInput(name)) === 'normal',
  );
  // Attributes with a location bind by that, whatever they are called.
  const located = Object.values(data.attributes).some(({ location }) => location !== undefined);
  if (!wanted || located || data.attributes.normal) return data;
  // glTF prescribes flat shading here.
  return computeNormals(data, format === 'gltf' ? { creaseAngle: 0 } : {});
}

/** Every part that one of the model's nodes draws. */
export async function prepareParts(
  model: Model,
  { material, signal }: ModelNodeOptions,
): Promise<Map<ModelPart, ReadyPart>> {
  const loadTexture = textureLoader(model);
  // A page that brings its own materials does not download the ready ones.
  const ready = material ? undefined : await import('../materials/model-material.js');
  const materials = new Map<string, Material>();
  const parts = new Map<ModelPart, ReadyPart>();
  for (const { mesh } of model.nodes) {
    for (const part of mesh === undefined ? [] : model.meshes[mesh].parts) {
      if (parts.has(part)) continue;
      signal?.throwIfAborted();
      const key = `${part.material} ${ready?.drawingKey(part.geometry)}`;
      if (!materials.has(key)) {
        const source = part.material === undefined ? undefined : model.materials[part.material];
        if (ready) materials.set(key, await ready.modelMaterial(source, loadTexture, part.geometry));
        else materials.set(key, typeof material === 'function' ? await material(source, loadTexture) : material!);
      }
      const made = materials.get(key)!;
      parts.set(part, { data: made ? withNormals(part.geometry, made, model) : part.geometry, material: made });
    }
  }
  signal?.throwIfAborted();
  return parts;
}
