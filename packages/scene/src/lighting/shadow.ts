import { checkOptions } from '@biprism/device/backend';
import { box3 } from '@biprism/math';
import { attachExtension, type Extension, type View } from '../extension.js';
import { SceneNode, type Scene, type ScenePass } from '../index.js';
import { DirectionalLight, PointLight } from '../materials/lights.js';
import { Casters } from './casters.js';
import { maxShadowMaps, refuse, type ShadowMap } from './light-block.js';
import { isLit, stateOf } from './lighting.js';
import { ShadowLayers } from './shadow-layers.js';
import { lampViews, sunViews } from './shadow-views.js';

/** What a `Shadow` takes. Each is also a property. */
export interface ShadowOptions {
  /** The side of each of its maps in texels. Default 2048 for a directional light, and 1024 for others. */
  readonly size?: number;
  /** The step between the filter's taps, in texels. Default 1. */
  readonly softness?: number;
  /** The most maps that a directional light spreads over the view, from 1 to 8. Default 3. */
  readonly cascades?: number;
  /** How far from the camera a directional light's shadows reach. Default: as far as the scene. */
  readonly distance?: number;
  /** Bits: only meshes whose `layers` have one of them cast. Default: all. */
  readonly layers?: number;
}

/**
 * Makes the light that it is a child of cast shadows, while it is visible.
 *
 * @example
 * scene.add(new DirectionalLight({ position: [1, 2, 3], shadow: new Shadow() }));
 */
export class Shadow extends SceneNode {
  size: number | undefined;
  softness: number;
  cascades: number;
  distance: number;
  layers: number;
  /** @internal */
  version = 0;

  constructor(options: ShadowOptions = {}) {
    super();
    checkOptions('Shadow', options, ['size', 'softness', 'cascades', 'distance', 'layers']);
    this.size = options.size;
    this.softness = options.softness ?? 1;
    this.cascades = options.cascades ?? 3;
    this.distance = options.distance ?? Infinity;
    this.layers = options.layers ?? -1;
    attachExtension(this, shadowing);
  }

  /** Has its maps drawn again, for a change that the scene cannot see, such as in a render target that a caster reads. */
  update(): void {
    this.version++;
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Shadow';
  }
}

function check(shadow: Shadow, maxSize: number): void {
  const { parent, size = 16, softness, cascades, distance } = shadow;
  if (!(parent instanceof DirectionalLight || parent instanceof PointLight))
    refuse(shadow, 'give it to a directional, point or spot light, as its shadow.');
  if (!(Number.isInteger(size) && size >= 16 && size <= maxSize))
    refuse(shadow, `size is a whole number from 16 to ${maxSize}, not ${size}.`);
  if (!(Number.isInteger(cascades) && cascades >= 1 && cascades <= 8))
    refuse(shadow, `cascades is a whole number from 1 to 8, not ${cascades}.`);
  if (!(softness >= 0 && distance > 0))
    refuse(shadow, `it needs softness ≥ 0 and distance > 0, not ${softness} and ${distance}.`);
}

const scenes = /* @__PURE__ */ new WeakMap<Scene, { casters: Casters; sun: ShadowLayers; lamp: ShadowLayers }>();

function planShadows(pass: ScenePass, view: View): ScenePass[] | undefined {
  if (!isLit(pass)) return undefined;
  const state = stateOf(pass.scene);
  if (!scenes.has(pass.scene))
    scenes.set(pass.scene, { casters: new Casters(), sun: new ShadowLayers(), lamp: new ShadowLayers() });
  const { casters, ...kinds } = scenes.get(pass.scene)!;
  const shadows = [...view.nodesWith(shadowing)] as Shadow[];
  const { maxTextureSize } = view.gpu.device.limits;
  for (const shadow of shadows) check(shadow, maxTextureSize);
  if (shadows.length > 0) casters.update(view);
  const { box } = casters;

  const passes: ScenePass[] = [];
  const maps = new Map<SceneNode, ShadowMap[]>();
  let total = 0;
  for (const kind of ['sun', 'lamp'] as const) {
    const own = box3.isEmpty(box)
      ? []
      : shadows.filter(({ parent }) => parent instanceof DirectionalLight === (kind === 'sun'));
    const size = Math.max(
      ...own.map((shadow) => shadow.size ?? Math.min(kind === 'sun' ? 2048 : 1024, maxTextureSize)),
    );
    const views = own.map(({ parent, cascades, distance, softness }) =>
      kind === 'sun'
        ? sunViews(parent!, view, box, size, cascades, distance)
        : lampViews(parent as PointLight, box, size, softness),
    );
    total += views.flat().length;
    if (total > maxShadowMaps)
      refuse(
        own.at(-1)!.parent!,
        `the scene's shadows need ${total} maps, and there are ${maxShadowMaps}. A point light takes six.`,
      );
    kinds[kind].reserve(size, views.flat().length);
    state.textures[`${kind}ShadowMaps`] = kinds[kind].texture;
    let layer = 0;
    for (const [index, shadow] of own.entries()) {
      const list = views[index].map((from) => {
        const matrix = kinds[kind].plan(passes, view, casters, layer, from, shadow);
        return { layer: layer++, matrix, texelSize: from.texelSize, softness: shadow.softness };
      });
      maps.set(shadow.parent!, list);
    }
  }
  state.shadows.set(pass, (state.latestShadows = maps));
  return passes;
}

const shadowing: Extension = { order: -3, passesBefore: planShadows };
