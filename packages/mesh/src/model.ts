import type { MeshData } from './mesh.js';

export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];
export type Vec4 = readonly [number, number, number, number];

export type ModelFormat = 'obj' | 'ply' | 'stl' | 'gltut' | 'gltf';

/** Everything in a mesh file, as plain data. Its members refer to each other by their index in these lists. */
export interface Model {
  /** The format that it was read from. */
  readonly format?: ModelFormat;
  /** A parent always comes before its children. */
  readonly nodes: readonly ModelNode[];
  readonly meshes: readonly ModelMesh[];
  readonly materials: readonly ModelMaterial[];
  readonly images: readonly ModelImage[];
  readonly skins: readonly ModelSkin[];
  readonly clips: readonly ModelClip[];
  readonly copyright?: string;
  /** What was missing or left out, such as a material or an image. Each names its file. */
  readonly warnings: readonly string[];
}

export interface ModelNode {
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
  readonly camera?: Readonly<Record<string, unknown>>;
  /** As KHR_lights_punctual defines it. */
  readonly light?: Readonly<Record<string, unknown>>;
  readonly extras?: unknown;
}

export interface ModelMesh {
  readonly name: string;
  readonly parts: readonly ModelPart[];
  readonly targetNames?: readonly string[];
}

/**
 * Geometry with one material. Its attributes are `position`, `normal`, `tangent`, `uv`, `color`, `joints` and
 * `weights`, further sets of the last four (`uv1`, `joints1`, …), and any that the file names itself.
 */
export interface ModelPart {
  readonly geometry: MeshData;
  readonly material?: number;
}

/** A metallic-roughness material, as in glTF. */
export interface ModelMaterial {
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
  readonly extensions?: Readonly<Record<string, unknown>>;
  readonly extras?: unknown;
}

export type TextureWrap = 'repeat' | 'clamp' | 'mirror';

/** One use of an image. After `transform`, v = 0 is the image's top row, so upload it without flipping. */
export interface ModelTexture {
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
export interface ModelImage {
  readonly name: string;
  readonly mimeType: string;
  readonly data: Uint8Array;
}

export interface ModelSkin {
  readonly name: string;
  /** The node for each value of the `joints` attribute. */
  readonly joints: readonly number[];
  /** 16 numbers for each joint, column-major. Identities where the file has none. */
  readonly inverseBindMatrices: Float32Array;
}

export interface ModelClip {
  readonly name: string;
  /** The time of the last key, in seconds. */
  readonly duration: number;
  readonly channels: readonly ModelChannel[];
}

export interface ModelChannel {
  readonly node: number;
  readonly path: 'translation' | 'rotation' | 'scale' | 'weights';
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, rising. */
  readonly times: Float32Array;
  /** One value for each time. A cubic channel has three: in-tangent, value, out-tangent. */
  readonly values: Float32Array;
}
