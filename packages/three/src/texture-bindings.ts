// Gives each sampler the material's texture.
import type { CompiledProgram, SamplerInfo } from '@biprism/device';
import {
  CubeTexture,
  Data3DTexture,
  DataArrayTexture,
  DataTexture,
  DepthTexture,
  FloatType,
  IntType,
  LessEqualCompare,
  RGBAIntegerFormat,
  SRGBColorSpace,
  TextureNode,
  UnsignedIntType,
  type Texture,
} from 'three/webgpu';
import { pathOf, valueAt } from './block-values.js';
import type { GlslMaterial } from './glsl-material.js';
import { bind, isWebGpu, type Binding, type Builder } from './internals.js';
import { refuse } from './refuse.js';

/** How a texture differs, on three.js's WebGPU backend, from what the compiled code expects. */
export interface TextureKind {
  /** Its rows run from the top, or as a cube it is mirrored. */
  readonly isFlipped: boolean;
  /** WGSL has types of its own for depth. */
  readonly isDepth: boolean;
  readonly isMultisampled: boolean;
  /** It is read as linear light, where WebGLRenderer leaves it as sRGB. */
  readonly isDecoded: boolean;
}

const blanks = new Map<string, Texture>();

/** What a sampler without a texture reads: zeros. */
function blankFor({ type, sample }: SamplerInfo): Texture {
  const key = `${type} ${sample}`;
  if (!blanks.has(key)) {
    const data = new (sample === 'int' ? Int32Array : sample === 'uint' ? Uint32Array : Uint8Array)(4);
    const Layered = type === '3d' ? Data3DTexture : DataArrayTexture;
    let blank: Texture = type === '2d' ? new DataTexture(data, 1, 1) : new Layered(data, 1, 1, 1);
    if (sample.endsWith('int'))
      Object.assign(blank, { format: RGBAIntegerFormat, type: sample === 'int' ? IntType : UnsignedIntType });
    blank.needsUpdate = true;
    if (type === 'cube') blank = new CubeTexture();
    if (sample === 'shadow')
      blank = Object.assign(new DepthTexture(1, 1), { compareFunction: LessEqualCompare, needsUpdate: true });
    blanks.set(key, blank);
  }
  return blanks.get(key)!;
}

const paths = new WeakMap<SamplerInfo, string[]>();

function textureOf(material: GlslMaterial, sampler: SamplerInfo): Texture {
  if (!paths.has(sampler)) paths.set(sampler, pathOf(sampler.name));
  return (valueAt(material.uniforms, paths.get(sampler)!) as Texture | null | undefined) ?? blankFor(sampler);
}

const isFlipped = (texture: Texture): boolean =>
  texture.isRenderTargetTexture ||
  'isDepthTexture' in texture ||
  'isFramebufferTexture' in texture ||
  // WebGL cannot flip a bitmap as it uploads it.
  (texture.flipY && texture.image instanceof ImageBitmap);

const isDecoded = (texture: Texture): boolean => 'isVideoTexture' in texture && texture.colorSpace === SRGBColorSpace;

/** A number that changes when the material's textures need other code or another layout. */
export function textureKinds(material: GlslMaterial, { reflection }: CompiledProgram): number {
  let hash = 0;
  for (const sampler of reflection.samplers) {
    const texture = textureOf(material, sampler);
    const isDepth = texture.isTexture && 'isDepthTexture' in texture;
    const depth = isDepth ? 1 + Number(texture.renderTarget?.samples) / 2 || 1 : 0;
    const kind = texture.isTexture
      ? +isFlipped(texture) + 2 * +isDecoded(texture) + 4 * +(texture.type === FloatType)
      : 8;
    hash = (Math.imul(hash, 1021) + kind + 16 * depth) | 0;
  }
  return hash;
}

function shapeOf(texture: Texture): SamplerInfo['type'] {
  if ('isCubeTexture' in texture) return 'cube';
  if (texture.isArrayTexture || 'isDataArrayTexture' in texture || 'isCompressedArrayTexture' in texture)
    return 'array';
  return 'isData3DTexture' in texture || 'is3DTexture' in texture ? '3d' : '2d';
}

const nearestSamplers = new Map<string, Texture>();

/** three.js gives only a depth texture a sampler that does not filter, so one stands in, with the same wrapping. */
function nearestLike(texture: Texture): Texture {
  const { wrapS, wrapT, wrapR } = texture as Data3DTexture;
  const key = `${wrapS} ${wrapT} ${wrapR}`;
  if (!nearestSamplers.has(key)) nearestSamplers.set(key, Object.assign(new DepthTexture(), { wrapS, wrapT, wrapR }));
  return nearestSamplers.get(key)!;
}

export class TextureBinding {
  readonly texture: Binding;
  /** These two are WebGPU's alone. */
  readonly sampler?: Binding;
  readonly kind?: TextureKind;
  private readonly node: TextureNode;
  private readonly nearest?: TextureNode;

  constructor(
    material: GlslMaterial,
    readonly info: SamplerInfo,
    builder: Builder,
  ) {
    const { name, type, sample, stages } = info;
    const { renderer } = builder;
    const texture = textureOf(material, info);
    if (!texture.isTexture) {
      const fix = 'isRenderTarget' in Object(texture) ? " Give the render target's .texture." : '';
      refuse(material, `the uniform "${name}" is a sampler, and its value is no texture.${fix}`);
    }
    if (shapeOf(texture) !== type)
      refuse(material, `"${name}" samples a ${type} texture, and was given a ${shapeOf(texture)} one.`);
    const isDepth = 'isDepthTexture' in texture;
    if ((sample === 'shadow') !== (isDepth && !!(texture as DepthTexture).compareFunction))
      refuse(material, `"${name}": a shadow sampler, and no other, takes a DepthTexture with a compareFunction.`);

    // Our code has a sampler for every texture, and three.js binds one only for those that it finds filterable.
    builder.isUnfilterable = () => false;
    const node = (this.node = Object.assign(new TextureNode(texture), { isSampleCompare: () => sample === 'shadow' }));
    const kinds = {
      '2d': 'texture',
      array: 'texture',
      '3d': 'texture3D',
      cube: isDepth ? 'cubeDepthTexture' : 'cubeTexture',
    };
    const bindings = bind(builder, node, kinds[type], stages);
    this.texture = bindings.at(-1)!;
    if (!isWebGpu(renderer)) return;

    [this.sampler] = bindings;
    const isFloat32 = texture.type === FloatType && !renderer.hasFeature('float32-filterable');
    if (!isDepth && (sample !== 'float' || isFloat32)) {
      this.sampler.textureNode = this.nearest = new TextureNode(nearestLike(texture));
      this.sampler.texture = this.nearest.value;
    }
    this.kind = {
      isFlipped: isFlipped(texture),
      isDepth: isDepth && sample !== 'shadow' && !renderer.backend.compatibilityMode,
      isMultisampled: renderer.backend.utils.getTextureSampleData(texture).primarySamples > 1,
      isDecoded: isDecoded(texture),
    };
  }

  select(material: GlslMaterial): void {
    this.node.value = textureOf(material, this.info);
    if (this.nearest) this.nearest.value = nearestLike(this.node.value);
  }
}
