import type { CompiledProgram } from '@biprism/device';
import { describe, fail, suggest } from '@biprism/device/backend';
import type { ReadonlyMat3, ReadonlyVec2, ReadonlyVec3 } from 'gl-matrix';
import { attachExtension } from '../extension.js';
import { Texture, type UniformValues } from '../index.js';
import type { MetallicRoughnessOptions } from '../materials/plain.js';
import { SurfaceMaterial } from '../materials/surface.js';
import { backdrops, transmissive } from './backdrop.js';
import { withConstants } from './constants.js';
import program from './generated/physical.js';
import { standIns } from './lighting.js';

/** A map with its own coordinates. */
export interface MapUse {
  readonly texture: Texture;
  /** 1 reads the attribute `uv1`. Default 0, for `uv`. */
  readonly uvSet?: 0 | 1;
  /** It becomes a uniform, such as `normalMapTransform`. */
  readonly transform?: ReadonlyMat3;
}

/** The channels are glTF's. */
type Maps = {
  readonly [
    Name in
      | 'map'
      | `${'metallicRoughness' | 'normal' | 'occlusion' | 'emissive' | 'specular' | 'specularColor' | 'specularGlossiness' | 'clearcoat' | 'clearcoatRoughness' | 'clearcoatNormal' | 'sheenColor' | 'sheenRoughness' | 'transmission' | 'thickness' | 'anisotropy' | 'iridescence' | 'iridescenceThickness'}Map`
  ]?: Texture | MapUse;
};

/** What a `PhysicalMaterial` takes. Meanings and defaults are those of glTF and its extensions. */
export interface PhysicalOptions extends MetallicRoughnessOptions, Maps {
  /** Reads the attribute `tangent`, rather than work a frame out from the uvs. */
  readonly tangents?: boolean;
  readonly alphaCutoff?: number;
  readonly normalScale?: number;
  readonly occlusionStrength?: number;
  readonly ior?: number;
  readonly specularStrength?: number;
  readonly specularColor?: ReadonlyVec3;
  /** `specularColor` is then the reflectance itself, and `specularGlossinessMap` multiplies it and 1 − `roughness`. */
  readonly specularGlossiness?: boolean;
  readonly clearcoat?: number;
  readonly clearcoatRoughness?: number;
  readonly clearcoatNormalScale?: number;
  readonly sheenColor?: ReadonlyVec3;
  readonly sheenRoughness?: number;
  /** To change it later, give one at the start, even 0. */
  readonly transmission?: number;
  readonly thickness?: number;
  readonly attenuationColor?: ReadonlyVec3;
  readonly attenuationDistance?: number;
  readonly anisotropy?: number;
  readonly anisotropyRotation?: number;
  readonly iridescence?: number;
  readonly iridescenceIor?: number;
  /** The film's least and greatest, in nanometres. */
  readonly iridescenceThickness?: ReadonlyVec2;
}

export const maxMaps = 10;
/** These cost nothing until something gives them a value. */
const layers = ['clearcoat', 'anisotropy', 'iridescence', 'transmission'];

/** Gives each distinct texture a sampler. */
function sortMaps(
  subject: string,
  options: PhysicalOptions,
): { rest: object; uniforms: UniformValues; constants: Record<string, string>; uvSets: Set<number> } {
  const kinds = program.reflection.blocks[0].members.flatMap(
    ({ name }) => /^(\w+)Source$/.exec(name)?.[1] ?? [],
  ) as (keyof Maps)[];
  const rest: Record<string, unknown> = { ...options };
  const [textures, uvSets] = [[] as Texture[], new Set<number>()];
  const constants: Record<string, string> = {};
  const uniforms: Record<string, UniformValues[string]> = {};
  for (const kind of kinds) {
    const given = options[kind];
    const {
      texture,
      uvSet = 0,
      transform,
    }: Partial<MapUse> = given instanceof Texture ? { texture: given } : (given ?? {});
    if (given && !(texture instanceof Texture && (uvSet === 0 || uvSet === 1)))
      fail(
        'option/invalid',
        subject,
        `${kind} takes a Texture, or { texture, uvSet, transform } with a uvSet of 0 or 1.`,
      );
    if (texture && !textures.includes(texture)) textures.push(texture);
    if (texture) uvSets.add(uvSet);
    if (transform) uniforms[`${kind}Transform`] = transform;
    constants[`${kind}Source`] = texture ? `${2 * textures.indexOf(texture) + uvSet}` : '(-1)';
    constants[`${kind}IsTransformed`] = `${!!transform}`;
    delete rest[kind];
  }
  for (const name in rest)
    if (/map$/i.test(name)) fail('option/unknown', subject, `no option "${name}". ${suggest(name, kinds)}`);
  if (textures.length > maxMaps)
    fail('option/range', subject, `it takes ${maxMaps} different textures, not ${textures.length}.`);
  for (let index = 0; index < maxMaps; index++) uniforms[`maps[${index}]`] = textures[index] ?? standIns().blank;
  return { rest, uniforms, constants, uvSets };
}

/**
 * glTF's whole material: metallic-roughness with a clear coat, sheen, transmission, anisotropy and iridescence.
 *
 * @example
 * new PhysicalMaterial({ transmission: 1, roughness: 0.1, thickness: 0.5, ior: 1.5 });
 */
export class PhysicalMaterial extends SurfaceMaterial {
  readonly #constants: Readonly<Record<string, string>>;

  constructor({ tangents = false, specularGlossiness = false, ...options }: PhysicalOptions = {}) {
    const { rest, uniforms, constants, uvSets } = sortMaps(describe('Material', options.name), options);
    const needsUv = uvSets.has(0) || (!!options.anisotropy && !tangents);
    const unread = {
      ...(!needsUv && { uv: [0, 0] }),
      ...(!uvSets.has(1) && { uv1: [0, 0] }),
      ...(!tangents && { tangent: [1, 0, 0, 1] }),
    };
    super(program, { ...rest, attributes: { ...unread, ...options.attributes } });
    this.uniforms.set(uniforms);
    this.#constants = { ...constants, hasTangents: `${tangents}`, isSpecularGlossiness: `${specularGlossiness}` };
    if (options.transmission !== undefined) transmissive.add(this);
    attachExtension(this, backdrops);
  }

  override programFor(isGiven: (name: string) => boolean): CompiledProgram {
    if (this.program !== program) return this.program;
    const unused = layers.filter((name) => !(name === 'transmission' ? transmissive.has(this) : isGiven(name)));
    return withConstants(program, {
      ...this.#constants,
      ...Object.fromEntries(unused.map((name) => [name, '0.0'])),
      ...(!isGiven('sheenColor') && { sheenColor: 'vec3(0.0)' }),
      cutsOut: `${isGiven('alphaCutoff')}`,
    });
  }
}
