// Classes of their own, so that a page without textures ships no program for them.
import type { CompiledProgram } from '@biprism/device';
import type { ReadonlyMat3 } from 'gl-matrix';
import { Texture } from '../index.js';
import blinnPhongNoCutoff from './generated/textured-blinn-phong-no-cutoff.js';
import blinnPhong from './generated/textured-blinn-phong.js';
import lambertNoCutoff from './generated/textured-lambert-no-cutoff.js';
import lambert from './generated/textured-lambert.js';
import metallicRoughnessNoCutoff from './generated/textured-metallic-roughness-no-cutoff.js';
import metallicRoughness from './generated/textured-metallic-roughness.js';
import unlitNoCutoff from './generated/textured-unlit-no-cutoff.js';
import unlit from './generated/textured-unlit.js';
import type { BlinnPhongOptions, MetallicRoughnessOptions } from './plain.js';
import { SurfaceMaterial, type LitOptions, type SurfaceOptions } from './surface.js';

/** What every textured material takes. */
export interface MapOptions {
  /** Multiplies colour and opacity. Give a picture the format `rgba8unorm-srgb`. Default white. */
  readonly map?: Texture;
  /** Applies to the `uv` attribute, for every map. */
  readonly uvTransform?: ReadonlyMat3;
  /** Pixels whose opacity is below this are cut out. Default 0. */
  readonly alphaCutoff?: number;
}

/** What a `TexturedMetallicRoughnessMaterial` takes. The channels are glTF's. */
export interface MetallicRoughnessMapOptions extends MapOptions, MetallicRoughnessOptions {
  /** Green multiplies `roughness`, and blue `metallic`. */
  readonly metallicRoughnessMap?: Texture;
  /** In tangent space, with green towards the image's first row. */
  readonly normalMap?: Texture;
  /** Default 1, with a `normalMap`. */
  readonly normalScale?: number;
  /** Red multiplies the ambient light. */
  readonly occlusionMap?: Texture;
  /** Default 1. */
  readonly occlusionStrength?: number;
  /** Multiplies `emissive`. */
  readonly emissiveMap?: Texture;
}

let white: Texture | undefined;
let level: Texture | undefined;

function withMaps(program: CompiledProgram, options: SurfaceOptions): SurfaceOptions {
  white ??= new Texture({ name: 'white', width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) });
  // 8 bits cannot hold the 0.5 of a normal that is not tilted.
  level ??= new Texture({
    name: 'level',
    width: 1,
    height: 1,
    format: 'rgba16float',
    data: Float32Array.of(0.5, 0.5, 1, 1),
  });
  const filled: Record<string, unknown> = { ...options };
  for (const { name } of program.reflection.samplers) filled[name] ??= name === 'normalMap' ? level : white;
  return filled;
}

/** Has a second program without the `discard`, which can turn early depth tests off even if it is never taken. */
abstract class TexturedMaterial extends SurfaceMaterial {
  readonly #program: CompiledProgram;
  readonly #noCutoff: CompiledProgram;

  /** @internal */
  constructor(program: CompiledProgram, noCutoff: CompiledProgram, options: SurfaceOptions) {
    super(program, withMaps(program, options));
    this.#program = program;
    this.#noCutoff = noCutoff;
  }

  override programFor(isGiven: (name: string) => boolean): CompiledProgram {
    return super.programFor(
      isGiven,
      isGiven('alphaCutoff') || this.program !== this.#program ? this.program : this.#noCutoff,
    );
  }
}

/**
 * An `UnlitMaterial` with a `map`.
 *
 * @example
 * new TexturedUnlitMaterial({ map: new Texture({ data: image, format: 'rgba8unorm-srgb' }) });
 */
export class TexturedUnlitMaterial extends TexturedMaterial {
  constructor(options: SurfaceOptions & MapOptions = {}) {
    super(unlit, unlitNoCutoff, options);
  }
}

/**
 * A `LambertMaterial` with a `map`.
 *
 * @example
 * new TexturedLambertMaterial({ map: leaves, alphaCutoff: 0.5, cull: 'none' });
 */
export class TexturedLambertMaterial extends TexturedMaterial {
  constructor(options: LitOptions & MapOptions = {}) {
    super(lambert, lambertNoCutoff, options);
  }
}

/**
 * A `BlinnPhongMaterial` with a `map`.
 *
 * @example
 * new TexturedBlinnPhongMaterial({ map: tiles, shininess: 60 });
 */
export class TexturedBlinnPhongMaterial extends TexturedMaterial {
  constructor(options: BlinnPhongOptions & MapOptions = {}) {
    super(blinnPhong, blinnPhongNoCutoff, options);
  }
}

/**
 * A `MetallicRoughnessMaterial` with glTF's five maps.
 *
 * @example
 * new TexturedMetallicRoughnessMaterial({ map, normalMap, roughness: 0.8 });
 */
export class TexturedMetallicRoughnessMaterial extends TexturedMaterial {
  constructor(options: MetallicRoughnessMapOptions = {}) {
    super(metallicRoughness, metallicRoughnessNoCutoff, options);
  }
}
