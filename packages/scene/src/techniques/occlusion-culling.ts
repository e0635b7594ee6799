import type { Device, DrawOptions, Pass } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import { vertexCount } from '@biprism/mesh';
import { mat4 } from 'gl-matrix';
import { ViewState, type Batch, type View } from '../extension.js';
import type { Geometry, Mesh, Technique } from '../index.js';
import { proxyProgram, proxyVertices } from './proxy-program.js';

/** What an `OcclusionCulling` takes. */
export interface OcclusionCullingOptions {
  /** A query costs a draw, so meshes with fewer triangles than this are simply drawn. Default 1000. */
  readonly minTriangles?: number;
}

/** What is known of one mesh from one camera. */
class Sighting {
  hidden = false;
  waiting = false;
  /** The answer on its way is from before the mesh was last out of view. */
  outdated = false;
  frame = -1;
  readonly toClip = new Float64Array(16);

  readonly answer = (visible: boolean): void => {
    this.hidden = !visible && !this.outdated;
    this.waiting = this.outdated = false;
  };

  forget(): void {
    this.hidden = false;
    this.outdated = this.waiting;
  }
}

const matrix = /* @__PURE__ */ new Float64Array(16);

/**
 * Skips opaque meshes whose boxes the GPU last found hidden. It never waits: a mesh is drawn until an answer says
 * otherwise, and one that comes out from behind something shows a few frames late.
 *
 * @example
 * scene.use(new OcclusionCulling({ minTriangles: 5000 }));
 */
export class OcclusionCulling implements Technique {
  /** May change between frames. */
  minTriangles: number;
  /** @internal */
  readonly name = 'occlusion';
  /** @internal */
  readonly order = -10;
  readonly #draws = new WeakMap<Device, { -readonly [Key in keyof DrawOptions]: DrawOptions[Key] }>();
  readonly #triangles = new WeakMap<Geometry, { contents: number; count: number }>();
  readonly #asking: Sighting[] = [];
  #count = 0;
  #enabled = true;
  #states = newStates();

  constructor({ minTriangles = 1000 }: OcclusionCullingOptions = {}) {
    if (!(minTriangles >= 0))
      fail('option/range', 'OcclusionCulling', `minTriangles must be 0 or more, not ${minTriangles}.`);
    this.minTriangles = minTriangles;
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (enabled !== this.#enabled) this.#states = newStates();
    this.#enabled = enabled;
  }

  /** @internal */
  select(view: View): void {
    const { batches, pass } = view;
    const state = this.#states.get(view);
    this.#count = 0;
    state.frame++;
    for (let index = 0; view.depthTest && index < batches.length; index++) {
      const batch = batches[index];
      const { meshes, program, layers, level } = batch;
      if (!(layers & (pass.layers ?? -1))) continue;
      // From here on, what is in the depth buffer need not hide anything.
      if (!batch.solid) break;
      const { writesDepth, sizedPoints } = program.reflection;
      if (level > 0 || writesDepth || sizedPoints || this.#trianglesOf(batch) < this.minTriangles) continue;
      for (let i = 0; i < meshes.length; i++) {
        const mesh = meshes[i];
        if (!view.isDrawn(mesh) || view.boundsOf(mesh).radius === Infinity) continue;
        let sighting = state.meshes.get(mesh);
        if (!sighting) state.meshes.set(mesh, (sighting = new Sighting()));
        if (!placeProxy(sighting.toClip, view, mesh)) continue;
        if (sighting.frame !== state.frame - 1) sighting.forget();
        sighting.frame = state.frame;
        if (sighting.hidden) view.hide(mesh);
        if (!sighting.waiting) this.#asking[this.#count++] = sighting;
      }
    }
  }

  /** @internal */
  afterSolids(pass: Pass, { gpu: { device }, canQuery }: View): void {
    if (this.#count === 0 || !canQuery) return;
    let draw = this.#draws.get(device);
    if (!draw) {
      const pipeline = device.createPipeline({
        program: proxyProgram(),
        depthTest: 'less-equal',
        depthWrite: false,
        // Or a flat mesh far away could hide its own box.
        depthBias: { constant: -4, slope: -1 },
        colorMask: [false, false, false, false],
      });
      this.#draws.set(device, (draw = { pipeline, primitive: 'triangle-strip', count: proxyVertices }));
    }
    for (let i = 0; i < this.#count; i++) {
      const sighting = this.#asking[i];
      draw.pipeline.uniforms.set('toClip', sighting.toClip);
      draw.onVisibility = sighting.answer;
      pass.draw(draw);
      sighting.waiting = true;
    }
  }

  #trianglesOf({ geometry }: Batch): number {
    const { data, contents } = geometry;
    const known = this.#triangles.get(geometry);
    if (known?.contents === contents) return known.count;
    let count = 0;
    for (const command of data.commands) {
      const length = command.count ?? (command.indices?.length ?? vertexCount(data)) - (command.first ?? 0);
      count += command.primitive === 'triangles' ? length / 3 : length;
    }
    this.#triangles.set(geometry, { contents, count });
    return count;
  }
}

const newStates = (): ViewState<{ frame: number; meshes: WeakMap<Mesh, Sighting> }> =>
  new ViewState(() => ({ frame: 1, meshes: new WeakMap<Mesh, Sighting>() }));

/** Maps the cube to a mesh's box, a little enlarged. False if the near plane cuts it, when a query would prove nothing. */
function placeProxy(out: Float64Array, view: View, mesh: Mesh): boolean {
  const { center, extent, radius } = view.boundsOf(mesh);
  mesh.getWorldMatrix(out);
  mat4.identity(matrix);
  for (let axis = 0; axis < 3; axis++) {
    matrix[5 * axis] = extent[axis] + 0.01 * radius;
    matrix[12 + axis] = center[axis];
  }
  mat4.multiply(out, view.projectionMatrix, mat4.multiply(out, view.viewMatrix, mat4.multiply(out, out, matrix)));
  let nearest = out[14] + out[15];
  for (let column = 0; column < 12; column += 4) nearest -= Math.abs(out[column + 2] + out[column + 3]);
  return nearest > 0;
}
