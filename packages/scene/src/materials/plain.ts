import type { ReadonlyVec3 } from 'gl-matrix';
import blinnPhong from './generated/blinn-phong.js';
import lambert from './generated/lambert.js';
import metallicRoughness from './generated/metallic-roughness.js';
import unlit from './generated/unlit.js';
import { SurfaceMaterial, type LitOptions, type SurfaceOptions } from './surface.js';

/** What a `BlinnPhongMaterial` takes. */
export interface BlinnPhongOptions extends LitOptions {
  /** The highlight's colour. Default 0.25 grey. */
  readonly specular?: ReadonlyVec3;
  /** The higher, the smaller the highlight. Default 32. */
  readonly shininess?: number;
}

/** What a `MetallicRoughnessMaterial` takes. */
export interface MetallicRoughnessOptions extends LitOptions {
  /** 0 to 1. Default 0. */
  readonly metallic?: number;
  /** 0 to 1. Default 0.5. */
  readonly roughness?: number;
}

/**
 * A colour that ignores the lights. It needs no normals.
 *
 * @example
 * new Mesh(grid, new UnlitMaterial({ color: srgb('#888') }));
 */
export class UnlitMaterial extends SurfaceMaterial {
  constructor(options: SurfaceOptions = {}) {
    super(unlit, options);
  }
}

/**
 * A matt surface, and the cheapest lit one.
 *
 * @example
 * const clay = new LambertMaterial({ color: [0.8, 0.3, 0.1] });
 * clay.uniforms.set('color', [0.1, 0.3, 0.8]);
 */
export class LambertMaterial extends SurfaceMaterial {
  constructor(options: LitOptions = {}) {
    super(lambert, options);
  }
}

/**
 * A matt surface with a highlight.
 *
 * @example
 * new BlinnPhongMaterial({ color: [0.6, 0, 0], shininess: 80 });
 */
export class BlinnPhongMaterial extends SurfaceMaterial {
  constructor(options: BlinnPhongOptions = {}) {
    super(blinnPhong, options);
  }
}

/**
 * glTF's physically based surface.
 *
 * @example
 * new MetallicRoughnessMaterial({ color: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 });
 */
export class MetallicRoughnessMaterial extends SurfaceMaterial {
  constructor(options: MetallicRoughnessOptions = {}) {
    super(metallicRoughness, options);
  }
}
