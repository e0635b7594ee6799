import { depthOnlyProgram } from '@biprism/device';
import { frustum } from '@biprism/math';
import { mat4 } from 'gl-matrix';
import type { View } from '../extension.js';
import { Camera, type RenderTarget, type ScenePass, type Texture } from '../index.js';
import { onSelect } from '../techniques/on-select.js';
import { casts, hashed, type Casters } from './casters.js';
import { createShadowTarget } from './lighting.js';
import type { ShadowView } from './shadow-views.js';

class LightCamera extends Camera {
  constructor(private readonly view: ShadowView) {
    super({ position: view.position, rotation: view.rotation });
  }

  getProjectionMatrix(out: mat4): mat4 {
    return mat4.copy(out, this.view.projection);
  }
}

/** What a layer holds, or is about to. */
interface Layer {
  /** Of where it looks from, of all casters, and of those that it sees. */
  readonly place: number;
  all: number;
  /** Left out while things move, as it costs a test of every caster. */
  seen: number | undefined;
  readonly stamp: number;
  isDrawn: boolean;
}

/** Both sides cast, so that a single-sided wall does from either. */
const state = { cull: 'none' } as const;
const planes = /* @__PURE__ */ frustum.create();

/** The shadow maps of one kind of light, as layers of one texture. */
export class ShadowLayers {
  #target: RenderTarget | undefined;
  #capacity = 0;
  /** By the texture on a device, which another device or a lost one lacks. */
  readonly #layers = new WeakMap<object, Layer[]>();

  get texture(): Texture | undefined {
    return this.#target?.depth;
  }

  reserve(size: number, count: number): void {
    if (count > 0 && count <= this.#capacity && size === this.#target!.width) return;
    this.#target?.dispose();
    this.#target = count > 0 ? createShadowTarget(size, count) : undefined;
    this.#capacity = count;
  }

  /** Adds a pass for a layer unless it is up to date, and gives its matrix from the world. `version` names all else that it depends on. */
  plan(
    passes: ScenePass[],
    view: View,
    casters: Casters,
    layer: number,
    from: ShadowView,
    { layers, version }: { layers: number; version: number },
  ): mat4 {
    const target = this.#target!;
    const matrix = mat4.fromRotationTranslation(new Float64Array(16), from.rotation, from.position);
    mat4.multiply(matrix, from.projection, mat4.invert(matrix, matrix)!);
    const place = [...matrix, layers].reduce(hashed, version);
    const texture = view.gpu.get(target.depth);
    if (!this.#layers.has(texture)) this.#layers.set(texture, []);
    const held = this.#layers.get(texture)!;
    const old = held[layer]?.isDrawn && held[layer].place === place ? held[layer] : undefined;
    frustum.fromMat4(planes, matrix);
    if (old?.all === casters.signature) {
      old.seen ??= casters.signatureWithin(view, planes, layers);
      return matrix;
    }
    const seen =
      old && !casters.changedWithin(view, planes, layers, old.stamp)
        ? casters.signatureWithin(view, planes, layers)
        : undefined;
    const isDrawn = seen !== undefined && seen === old!.seen;
    const record = (held[layer] = { place, all: casters.signature, seen, stamp: casters.latestStamp, isDrawn });
    if (record.isDrawn) return matrix;

    const camera = new LightCamera(from);
    const pass = { name: 'shadow', scene: view.pass.scene, camera, target, slice: { layer }, layers, state };
    passes.push(
      onSelect({ ...pass, variant: depthOnlyProgram, clear: 'all' }, (own) => {
        record.isDrawn = true;
        for (const batch of own.batches) if (!casts(batch)) for (const mesh of batch.meshes) own.hide(mesh);
      }),
    );
    return matrix;
  }
}
