import type { MeshAttribute, MeshData } from './mesh.js';

export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];
export type Vec4 = readonly [number, number, number, number];

export type ModelFormat = 'obj' | 'ply' | 'stl' | 'gltut' | 'gltf';

type Json = Readonly<Record<string, unknown>>;

/** What a file may attach to nearly anything in it. The writer puts it back. */
export interface ModelAnnotations {
  readonly extras?: unknown;
  /** The glTF extensions that have no member of their own here, as the file has them. */
  readonly extensions?: Json;
  /**
   * Names and extras of the pieces that this was read from, such as accessors and samplers, and other things that only
   * the writer needs. Pass it on as it is.
   */
  readonly details?: Json;
}

/** Everything in a mesh file, as plain data. Its members refer to each other by their index in these lists. */
export interface Model extends ModelAnnotations {
  /** The format that it was read from. */
  readonly format?: ModelFormat;
  /** Those of every scene, the default one's first. A parent always comes before its children. */
  readonly nodes: readonly ModelNode[];
  readonly meshes: readonly ModelMesh[];
  readonly materials: readonly ModelMaterial[];
  readonly images: readonly ModelImage[];
  readonly skins: readonly ModelSkin[];
  readonly clips: readonly ModelClip[];
  /** The scenes of a glTF. A root node says which of them it is in. */
  readonly scenes?: readonly ModelLabel[];
  /** The index of the default scene. Default 0. */
  readonly scene?: number;
  /** The material variants of a glTF. A part says what it looks like in each. */
  readonly variants?: readonly ModelLabel[];
  /** Every camera of a glTF, in the order by which a pointer counts them. */
  readonly cameras?: readonly Json[];
  /** Every light of a glTF, in the order by which a pointer counts them. */
  readonly lights?: readonly Json[];
  readonly copyright?: string;
  /** What was missing or left out, such as a material or an image. Each names its file. */
  readonly warnings: readonly string[];
}

/** A scene or a material variant. */
export interface ModelLabel extends ModelAnnotations {
  readonly name: string;
}

export interface ModelNode extends ModelAnnotations {
  readonly name: string;
  /** Absent on a root. */
  readonly parent?: number;
  readonly translation: Vec3;
  /** A quaternion: x, y, z, w. */
  readonly rotation: Vec4;
  readonly scale: Vec3;
  readonly mesh?: number;
  /** A skinned mesh follows its joints alone: this node's own transform does not apply to it. */
  readonly skin?: number;
  /** The weights of the mesh's morph targets at rest. */
  readonly weights?: readonly number[];
  /** As glTF defines it. */
  readonly camera?: Json;
  /** As KHR_lights_punctual defines it. */
  readonly light?: Json;
  /** `false` hides its mesh and its light, and those of all below it. */
  readonly visible?: boolean;
  /** On a root: the scenes that it is in. Default: the default one. */
  readonly scenes?: readonly number[];
  /**
   * Draws the mesh once for each value of these: `translation`, `rotation` and `scale` within this node, and any that
   * the file names itself.
   */
  readonly instances?: Readonly<Record<string, MeshAttribute>>;
  /** Ever coarser nodes that may stand in for this one, as MSFT_lod defines them. They are in no scene. */
  readonly lods?: readonly number[];
}

export interface ModelMesh extends ModelAnnotations {
  readonly name: string;
  readonly parts: readonly ModelPart[];
  readonly targetNames?: readonly string[];
  /** The morph weights that its nodes have, unless they state their own. */
  readonly weights?: readonly number[];
}

/**
 * Geometry with one material. Its attributes are `position`, `normal`, `tangent`, `uv`, `color`, `joints` and
 * `weights`, further sets of the last four (`uv1`, `joints1`, …), and any that the file names itself.
 */
export interface ModelPart extends ModelAnnotations {
  readonly geometry: MeshData;
  readonly material?: number;
  /** The material that takes the place of `material` in some of the model's `variants`. */
  readonly variants?: readonly (ModelAnnotations & {
    readonly name?: string;
    readonly material: number;
    readonly variants: readonly number[];
  })[];
}

/** A metallic-roughness material, as in glTF. */
export interface ModelMaterial extends ModelAnnotations {
  readonly name: string;
  readonly baseColor: Vec4;
  readonly metallic: number;
  readonly roughness: number;
  readonly emissive: Vec3;
  readonly alphaMode: 'opaque' | 'mask' | 'blend';
  readonly alphaCutoff: number;
  readonly doubleSided: boolean;
  readonly unlit: boolean;
  readonly baseColorTexture?: ModelTexture;
  readonly metallicRoughnessTexture?: ModelTexture;
  readonly normalTexture?: ModelTexture;
  readonly occlusionTexture?: ModelTexture;
  readonly emissiveTexture?: ModelTexture;
  /** `Ks` and `Ns` of an MTL file, for Blinn-Phong shading. */
  readonly phong?: { readonly specular: Vec3; readonly shininess: number };
  /** Other glTF material extensions by name, with a `ModelTexture` for each texture in them. */
  readonly extensions?: Json;
}

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

/** One use of an image. After `transform`, v = 0 is the image's top row, so upload it without flipping. */
export interface ModelTexture extends ModelAnnotations {
  readonly image: number;
  /** The same picture for where `image` cannot be decoded: the PNG or JPEG beside a KTX2, WebP or AVIF. */
  readonly fallbackImage?: number;
  /** 0 for the attribute `uv`, 1 for `uv1`, and so on. */
  readonly uvSet: number;
  readonly wrap: readonly [u: TextureWrap, v: TextureWrap];
  readonly magFilter: 'nearest' | 'linear';
  readonly minFilter: 'nearest' | 'linear';
  readonly mipmapFilter: 'none' | 'nearest' | 'linear';
  /** Scales the uv, turns it by radians, then moves it, as KHR_texture_transform does. OBJ and PLY flip v with it. */
  readonly transform?: { readonly offset: Vec2; readonly rotation: number; readonly scale: Vec2 };
  /** The scale of a normal map, or the strength of an occlusion map. Default 1. */
  readonly strength?: number;
}

/** An image file, not decoded. */
export interface ModelImage extends ModelAnnotations {
  readonly name: string;
  readonly mimeType: string;
  readonly data: Uint8Array;
}

export interface ModelSkin extends ModelAnnotations {
  readonly name: string;
  /** The node for each value of the `joints` attribute. */
  readonly joints: readonly number[];
  /** 16 numbers for each joint, column-major. Identities where the file has none. */
  readonly inverseBindMatrices: Float32Array;
  /** The node at the root of the joints. */
  readonly skeleton?: number;
}

export interface ModelClip extends ModelAnnotations {
  readonly name: string;
  /** The time of the last key, in seconds. */
  readonly duration: number;
  readonly channels: readonly ModelChannel[];
  /** What it changes beside the nodes' transforms and weights. */
  readonly pointers?: readonly ModelPointerChannel[];
}

export interface ModelChannel extends ModelKeys {
  readonly node: number;
  readonly path: 'translation' | 'rotation' | 'scale' | 'weights';
}

export interface ModelPointerChannel extends ModelKeys {
  /**
   * As in KHR_animation_pointer, such as `/materials/0/emissiveFactor`. Its indices are those of the model's lists.
   * `true` and `false` are 1 and 0.
   */
  readonly pointer: string;
}

/** The key frames of a channel. */
export interface ModelKeys extends ModelAnnotations {
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, rising. */
  readonly times: Float32Array;
  /** One value for each time. A cubic channel has three: in-tangent, value, out-tangent. */
  readonly values: Float32Array;
}
