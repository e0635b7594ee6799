import { box3, ray as rays, type ReadonlyBox3, type ReadonlyRay } from '@biprism/math';
import { mat4, vec3, type ReadonlyVec3 } from 'gl-matrix';
import { Mesh, type InstancedMesh, type SceneNode } from '../index.js';
import { isPosed, shapeOf, type Patch } from './pick-shape.js';

/** What `pick` takes. */
export interface PickOptions {
  /** Default `Infinity`. */
  readonly maxDistance?: number;
  /** How near, in world units, the ray must pass to a line or a point. Default 0: only triangles are hit. */
  readonly radius?: number;
  /** `false` lets the ray pass through a mesh. */
  readonly filter?: (mesh: Mesh) => boolean;
}

/** Where a ray meets a mesh, in world space. */
export interface Hit {
  readonly mesh: Mesh;
  /** From the ray's origin, in world units. */
  readonly distance: number;
  readonly point: vec3;
  /** The unit normal of the triangle's front. For a line or a point, it is against the ray. */
  readonly normal: vec3;
  /** Which instance, of an `InstancedMesh`. */
  readonly instance?: number;
  /** Which of the geometry's commands was hit. */
  readonly command: number;
  /** Which triangle of that command, with strips and fans unrolled. `undefined` for a line or a point. */
  readonly triangle: number | undefined;
  /** The vertices of the triangle, line or point. */
  readonly vertices: readonly number[];
}

/**
 * The nearest hit on the visible meshes at or below a node. Faces that the material culls are not hit.
 *
 * @example
 * const ground = pick(scene, { origin: [x, 100, z], direction: [0, -1, 0] });
 * if (ground) tree.setPosition(ground.point);
 */
export function pick(root: SceneNode, ray: ReadonlyRay, options: PickOptions = {}): Hit | undefined {
  const search = new Search(ray, options);
  for (let nodes = [root], node; (node = nodes.pop());) {
    if (!node.visible) continue;
    if (node instanceof Mesh && (options.filter?.(node) ?? true)) search.visit(node);
    for (let { children } = node, i = children.length - 1; i >= 0; i--) nodes.push(children[i]);
  }
  return search.hit;
}

// Not by `instanceof`, which would ship the class to every page that picks.
const isInstanced = (mesh: Mesh): mesh is InstancedMesh => 'bulkInstancing' in mesh;

/** It works in world space, where a radius is round and a flattened node needs no inverse. */
class Search {
  hit: Hit | undefined;
  #limit: number;
  readonly #ray: ReadonlyRay;
  readonly #radius: number;
  readonly #world = new Float64Array(16);
  readonly #box = box3.create();
  readonly #corners = [0, 1, 2].map(() => new Float64Array(3));

  constructor({ origin, direction }: ReadonlyRay, { maxDistance = Infinity, radius = 0 }: PickOptions) {
    if (!(vec3.length(direction) > 0 && Number.isFinite(vec3.length(origin) + vec3.length(direction)))) {
      throw new Error(`pick: a ray needs a finite origin and a direction, not (${origin}) and (${direction}).`);
    }
    this.#ray = { origin, direction: vec3.normalize([0, 0, 0], direction) };
    this.#limit = maxDistance;
    this.#radius = radius;
  }

  visit(mesh: Mesh): void {
    mesh.getWorldMatrix(this.#world);
    if (!isInstanced(mesh)) return this.#visitShape(mesh);
    const node = this.#world.slice();
    for (let instance = 0; instance < mesh.count; instance++) {
      const before = this.hit;
      mat4.multiply(this.#world, node, mesh.matrices.subarray(16 * instance, 16 * instance + 16));
      this.#visitShape(mesh);
      if (this.hit !== before) this.hit = { ...this.hit!, instance };
    }
  }

  #visitShape(mesh: Mesh): void {
    const { geometry } = mesh;
    if (isPosed(geometry)) {
      // Posing on the CPU is dear, so it is done only for those that the ray comes near.
      const { center, extent } = geometry.bounds;
      const [min, max] = [-1, 1].map((side) => vec3.scaleAndAdd([0, 0, 0], center, extent, side));
      if (!this.#mayHit({ min, max })) return;
    }
    const { bounds, patches, positions } = shapeOf(geometry);
    if (!this.#mayHit(bounds)) return;
    for (const patch of patches) {
      if ((patch.corners === 3 || this.#radius > 0) && this.#mayHit(patch.bounds)) this.#test(mesh, patch, positions);
    }
  }

  #mayHit(bounds: ReadonlyBox3): boolean {
    // The extra margin is for rounding, where a ray grazes an edge.
    const margin = this.#radius + 1e-7;
    return rays.intersectBox(this.#ray, box3.transformMat4(this.#box, bounds, this.#world), margin) < this.#limit;
  }

  #test(mesh: Mesh, { command, first, corners, vertices }: Patch, positions: Float32Array): void {
    const ray = this.#ray;
    const [a, b, c] = this.#corners;
    for (let at = 0; at < vertices.length; at += corners) {
      for (let i = 0; i < corners; i++) {
        const [corner, from] = [this.#corners[i], 3 * vertices[at + i]];
        vec3.set(corner, positions[from], positions[from + 1], positions[from + 2]);
        vec3.transformMat4(corner, corner, this.#world);
      }
      const solid = corners === 3;
      const distance = solid ? rays.intersectTriangle(ray, a, b, c) : passBy(ray, a, corners > 1 ? b : a, this.#radius);
      if (!(distance < this.#limit)) continue;
      const normal = solid ? this.#frontNormal(mesh) : vec3.negate([0, 0, 0], ray.direction);
      const side = vec3.dot(normal, ray.direction) < 0 ? 'front' : 'back';
      if (solid && mesh.material.settings.cull === side) continue;
      this.#limit = distance;
      this.hit = {
        mesh,
        distance,
        point: solid ? rays.at([0, 0, 0], ray, distance) : vec3.copy([0, 0, 0], a),
        normal,
        command,
        triangle: solid ? first + at / 3 : undefined,
        vertices: [...vertices.subarray(at, at + corners)],
      };
    }
  }

  #frontNormal({ geometry, material }: Mesh): vec3 {
    const [a, b, c] = this.#corners;
    const normal = vec3.cross([0, 0, 0], vec3.subtract([0, 0, 0], b, a), vec3.subtract([0, 0, 0], c, a));
    const clockwise = !!geometry.data.clockwise !== (material.settings.frontFace === 'cw');
    const mirrored = mat4.determinant(this.#world) < 0;
    return vec3.normalize(normal, clockwise === mirrored ? normal : vec3.negate(normal, normal));
  }
}

/** The distance at which a ray passes within `radius` of a segment, else `Infinity`. Moves `start` to that place. */
function passBy(ray: ReadonlyRay, start: vec3, end: ReadonlyVec3, radius: number): number {
  const { origin, direction } = ray;
  const along = vec3.subtract([0, 0, 0], end, start);
  const offset = vec3.subtract([0, 0, 0], start, origin);
  const slope = vec3.dot(along, direction);
  const across = vec3.squaredLength(along) - slope * slope;
  // Seen end-on, every point of the segment is as near, and its first end is hit.
  const share = across > 0 ? (vec3.dot(offset, direction) * slope - vec3.dot(offset, along)) / across : +(slope < 0);
  vec3.scaleAndAdd(start, start, along, Math.max(0, Math.min(share, 1)));
  const distance = vec3.dot(vec3.subtract(offset, start, origin), direction);
  return distance >= 0 && vec3.distance(start, rays.at(offset, ray, distance)) <= radius ? distance : Infinity;
}
