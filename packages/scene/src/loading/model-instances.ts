import { box3, type Box3 } from '@biprism/math';
import { computeBounds, toFloats, type MeshData, type ModelNode } from '@biprism/mesh';
import { forEachInstance, instanceCount } from '@biprism/mesh/internal';
import { mat4 } from 'gl-matrix';
import { Geometry, InstancedMesh, Mesh, type Material } from '../index.js';

type Instances = NonNullable<ModelNode['instances']>;

const turned = /* @__PURE__ */ new WeakMap<MeshData, MeshData>();
const mirroring = /* @__PURE__ */ new WeakSet<Mesh>();
const sorted = /* @__PURE__ */ new WeakMap<Instances, Float32Array[]>();

/** The same geometry with its other side in front. */
export function turnedOver(data: MeshData): MeshData {
  if (!turned.has(data)) turned.set(data, { ...data, clockwise: !data.clockwise });
  return turned.get(data)!;
}

/** What draws a part: one mesh, or its instances in bulk. */
export function meshesOf(
  geometry: MeshData | Geometry,
  material: Material,
  name: string,
  instances?: Instances,
): Mesh[] {
  if (!instances) return [new Mesh(geometry, material, { name })];
  // A geometry stage cannot be drawn in bulk, and the bounds of a posed geometry change.
  if (geometry instanceof Geometry || material.program.reflection.geometry) {
    const [positions, rotations, scales] = ['translation', 'rotation', 'scale'].map(
      (key) => instances[key] && toFloats(instances[key]),
    );
    return Array.from({ length: instanceCount(instances) }, (_, at) => {
      const [position, scale] = [positions, scales].map((all) => all?.subarray(3 * at, 3 * at + 3));
      const rotation = rotations?.subarray(4 * at, 4 * at + 4);
      return new Mesh(geometry, material, {
        name,
        position,
        scale,
        rotation: rotation?.some(Boolean) ? rotation : undefined,
      });
    });
  }
  const own = computeBounds(geometry);
  return matricesOf(instances).flatMap((matrices, mirrors) => {
    if (matrices.length === 0) return [];
    const bounds = boundsOf(own, matrices);
    const mesh = new InstancedMesh(mirrors ? turnedOver(geometry) : geometry, material, { name, matrices, bounds });
    if (mirrors) mirroring.add(mesh);
    return mesh;
  });
}

/** Gives one of `meshesOf` another look. */
export function restyle(mesh: Mesh, data: MeshData, material: Material): void {
  mesh.geometry = mirroring.has(mesh) ? turnedOver(data) : data;
  mesh.material = material;
}

/** Those that do not mirror, then those that do, as one draw has one winding. */
function matricesOf(instances: Instances): Float32Array[] {
  if (sorted.has(instances)) return sorted.get(instances)!;
  const all = new Float32Array(16 * instanceCount(instances));
  let [front, back] = [0, all.length];
  forEachInstance(instances, mat4.create(), (matrix) => {
    all.set(matrix, mat4.determinant(matrix) < 0 ? (back -= 16) : (front += 16) - 16);
  });
  sorted.set(instances, [all.subarray(0, front), all.subarray(back)]);
  return sorted.get(instances)!;
}

function boundsOf(own: ReturnType<typeof computeBounds>, matrices: Float32Array): Box3 {
  const [all, one] = [box3.create(), box3.create()];
  for (let at = 0; at < matrices.length; at += 16) {
    box3.union(all, all, box3.transformMat4(one, own, matrices.subarray(at, at + 16)));
  }
  return all;
}
