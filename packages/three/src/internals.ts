// What this package uses of WebGPURenderer beyond its declared types. three.js keeps the scene, its resources and its
// pipelines; we tell its node builder what to bind, and hand it whole stages in place of those that it would generate.
import type { BufferGeometry, Camera, Material, Node, Object3D, Scene, Texture, WebGPURenderer } from 'three/webgpu';
import type { ShaderStage } from '@biprism/device';

export type Renderer = WebGPURenderer & {
  readonly backend: {
    readonly isWebGPUBackend?: true;
    readonly compatibilityMode?: boolean;
    readonly utils: { getTextureSampleData(texture: Texture): { primarySamples: number } };
  };
  /** These are the same while a pass is being drawn, and differ while it is only being compiled. */
  readonly _handleObjectFunction: unknown;
  readonly _renderObjectDirect: unknown;
};

/** three.js copies one for each object, with whatever is assigned to it. */
export interface Binding {
  name: string;
  readonly isSampler?: true;
  readonly isSampledTexture?: true;
  texture?: Texture;
  textureNode?: Node;
  setVisibility(stages: number): void;
  /** Whether it must be uploaded again. */
  update(): boolean;
}

export interface Builder {
  readonly renderer: Renderer;
  readonly object: Object3D & { readonly material: Material | Material[] };
  readonly geometry: BufferGeometry;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly lightsNode: Parameters<Renderer['renderObject']>[6];
  readonly clippingContext: { readonly unionPlanes: unknown[]; readonly intersectionPlanes: unknown[] } | null;
  /** Vertex inputs, by location. One without a node is the geometry's attribute of its name. */
  readonly attributes: { name: string; type: string; node: object | null }[];
  readonly updateAfterNodes: Node[];
  /** What is built serves this object alone. */
  objectSpecific: boolean;
  observer: { hasNode: boolean };
  vertexShader: string;
  fragmentShader: string;
  addNode(node: Node): void;
  buildCode(): void;
  getBindGroupArray(group: string, stage: ShaderStage): Binding[];
  getBindings(): { readonly bindings: readonly Binding[] }[];
  getTypeFromAttribute(attribute: object): string;
  getUniformFromNode(node: Node, type: string, stage: ShaderStage): unknown;
  isUnfilterable(texture: Texture): boolean;
  sortBindingGroups(): void;
}

export interface Frame {
  readonly renderer: Renderer;
  readonly renderId: number;
  readonly scene: Scene;
  readonly camera: Camera;
  readonly object: Object3D;
  readonly material: Material;
}

export const isWebGpu = ({ backend }: Renderer): boolean => !!backend.isWebGPUBackend;

const visibility = { vertex: 1, fragment: 2 };

/** Has three.js bind a node's buffer or texture, once for all of `stages`. A texture's sampler comes before it. */
export function bind(
  builder: Builder,
  node: Node & { readonly groupNode: { readonly name: string } },
  type: string,
  stages: readonly ShaderStage[],
): Binding[] {
  const group = builder.getBindGroupArray(node.groupNode.name, stages[0]);
  const first = group.length;
  builder.getUniformFromNode(node, type, stages[0]);
  const added = group.slice(first);
  for (const binding of added) for (const stage of stages) binding.setVisibility(visibility[stage]);
  return added;
}
