// This entry imports no decoder or reader, so that it adds next to nothing to a bundle.
export type { AttributeArray, IndexArray, MeshAttribute, MeshCommand, MeshData, MeshLod, Primitive } from './mesh.js';
export type {
  Model,
  ModelAnnotations,
  ModelChannel,
  ModelClip,
  ModelFormat,
  ModelImage,
  ModelKeys,
  ModelLabel,
  ModelMaterial,
  ModelMesh,
  ModelNode,
  ModelPart,
  ModelPointerChannel,
  ModelSkin,
  ModelTexture,
} from './model.js';
export { MeshError } from './io/mesh-error.js';
export { flattenModel, type FlattenOptions } from './model/flatten.js';
export { measureModel, type ModelMeasures } from './model/measure.js';
export { computeBounds, type MeshBounds } from './process/bounds.js';
export { linearizeColors } from './process/colors.js';
export { computeNormals, type NormalOptions } from './process/normals.js';
export { weld, type WeldOptions } from './process/weld.js';
export { box, type BoxOptions } from './shapes/box.js';
export { cone, cylinder, type ConeOptions, type CylinderOptions } from './shapes/cylinder.js';
export { plane, type PlaneOptions } from './shapes/plane.js';
export { sphere, type SphereOptions } from './shapes/sphere.js';
export { torus, type TorusOptions } from './shapes/torus.js';
export { toFloats, vertexCount } from './vertex/attribute.js';
export { packVertices, type PackedType, type PackedVertices, type VertexPackOptions } from './vertex/pack-vertices.js';
