// This entry imports no other package, so that it adds next to nothing to a bundle.
export type { AttributeArray, IndexArray, MeshAttribute, MeshCommand, MeshData, Primitive } from './mesh.js';
export { MeshError } from './io/mesh-error.js';
export { box, type BoxOptions } from './shapes/box.js';
export { cone, cylinder, type ConeOptions, type CylinderOptions } from './shapes/cylinder.js';
export { plane, type PlaneOptions } from './shapes/plane.js';
export { sphere, type SphereOptions } from './shapes/sphere.js';
export { torus, type TorusOptions } from './shapes/torus.js';
