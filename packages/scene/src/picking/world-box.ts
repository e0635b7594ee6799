import { box3, type Box3 } from '@biprism/math';
import { mat4 } from 'gl-matrix';
import type { InstancedMesh, Mesh } from '../index.js';

const [own, placed] = [/* @__PURE__ */ box3.create(), /* @__PURE__ */ box3.create()];
const matrix = /* @__PURE__ */ new Float64Array(16);
/** Each set of instances' box in its node's space, and what that was made from. */
const instanceBoxes = /* @__PURE__ */ new WeakMap<Mesh, { readonly key: string; readonly box: Box3 }>();

function boxOfInstances(mesh: InstancedMesh): Box3 {
  const key = [mesh.revision, mesh.count, ...own.min, ...own.max].join();
  if (instanceBoxes.get(mesh)?.key !== key) {
    const box = box3.clear(box3.create());
    for (let index = 0; index < mesh.count; index++) {
      for (let at = 0; at < 16; at++) matrix[at] = mesh.matrices[16 * index + at];
      box3.union(box, box, box3.transformMat4(placed, own, matrix));
    }
    instanceBoxes.set(mesh, { key, box });
  }
  return instanceBoxes.get(mesh)!.box;
}

/** Grows a box to hold a mesh, in the world or in the space that `fromWorld` leads to. One without a size adds nothing. */
export function includeMesh(out: Box3, mesh: Mesh, fromWorld?: mat4): void {
  const { center, extent, radius } = mesh.geometry.bounds;
  if (!(radius > 0 && radius < Infinity)) return;
  const { boundsMargin = 0 } = mesh.material.settings;
  const margin = boundsMargin < Infinity ? boundsMargin : 0;
  for (let axis = 0; axis < 3; axis++) {
    // What faces the camera has a box that is far too large.
    const half = Math.min(extent[axis], radius) + margin;
    own.min[axis] = center[axis] - half;
    own.max[axis] = center[axis] + half;
  }
  const local = 'matrices' in mesh ? ((mesh as InstancedMesh).bounds ?? boxOfInstances(mesh as InstancedMesh)) : own;
  if (box3.isEmpty(local)) return;
  mesh.getWorldMatrix(matrix);
  box3.union(
    out,
    out,
    box3.transformMat4(placed, local, fromWorld ? mat4.multiply(matrix, fromWorld, matrix) : matrix),
  );
}
