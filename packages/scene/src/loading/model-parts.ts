import { computeNormals, linearizeColors } from '@biprism/mesh';
import { attributeForInput, findNamed, materialIn, nodesInScene } from '@biprism/mesh/internal';
import type { MeshData, Model, ModelMaterial, ModelPart } from '@biprism/mesh';
import type { Material, UniformValues } from '../index.js';
import type * as ReadyLights from './model-lights.js';
import type * as ReadyMaterials from './model-material.js';
import type { CompileOptions } from './compile-ahead.js';
import { textureLoader, type TextureLoader } from './model-textures.js';
import { orStandIn, orWarning, type OptionalTextureLoader } from './missing-textures.js';

/** Called once for each of a model's materials that is used, and with `undefined` for parts that have none. */
export type MaterialFactory = (
  source: ModelMaterial | undefined,
  texture: TextureLoader,
) => Material | Promise<Material>;

/** What `createModelNode` takes. */
export interface ModelNodeOptions extends CompileOptions {
  /** One material for every part, or a function that makes them. Default: the nearest ready materials. */
  readonly material?: Material | MaterialFactory;
  /** Which of the model's `scenes` to draw, by name or index. Default: the file's own choice. */
  readonly modelScene?: string | number;
  /** Which of the model's material `variants` to draw, by name or index. Default: none. */
  readonly variant?: string | number;
  /** Adds the file's own lights. Default: with the ready materials. */
  readonly lights?: boolean;
  /** Hears of what cannot be drawn, such as an image that does not decode. Default: `console.warn`. */
  readonly onWarning?: (warning: string) => void;
  readonly signal?: AbortSignal;
}

/** A material, as it was made for one of a model's. */
export interface MadeMaterial {
  readonly material: Material;
  /** Of a ready material: its uniforms for other values of the model's. */
  readonly uniformsFor?: (source: ModelMaterial) => UniformValues;
}

/** What a `Mesh` needs of one of a model's parts. */
export interface ReadyPart extends MadeMaterial {
  readonly data: MeshData;
  /** The index of the model's material. */
  readonly source: number | undefined;
}

/** The nodes that get a light, and the code that makes one. */
export interface ModelLights extends Pick<typeof ReadyLights, 'createLight' | 'setLight'> {
  readonly nodes: readonly number[];
}

/** Makes a model's materials, and the geometry that each needs, once each. */
export class PartMaker {
  /** By node, whether it is in the chosen scene. */
  readonly inScene: readonly boolean[];
  readonly warn: (warning: string) => void;
  readonly #model: Model;
  readonly #options: ModelNodeOptions;
  readonly #loadTexture: OptionalTextureLoader;
  readonly #materials = new Map<string, Promise<MadeMaterial>>();
  /** Without and with new normals. */
  readonly #geometries = [new Map<MeshData, MeshData>(), new Map<MeshData, MeshData>()];
  #ready: typeof ReadyMaterials | undefined;

  constructor(model: Model, options: ModelNodeOptions) {
    const { onWarning = console.warn } = options;
    const told = new Set<string>();
    this.inScene = nodesInScene(model, options.modelScene);
    this.warn = (warning) => void (told.size < told.add(warning).size && onWarning(warning));
    this.#model = model;
    this.#options = options;
    this.#loadTexture = orWarning(textureLoader(model, options), this.warn, options.signal);
  }

  findVariant(variant: string | number | undefined): number | undefined {
    return variant === undefined ? undefined : findNamed(this.#model.variants ?? [], 'variant', variant);
  }

  async lights(): Promise<ModelLights | undefined> {
    const { nodes } = this.#model;
    const { material, lights = !material } = this.#options;
    const lit = nodes.flatMap(({ light }, index) => (light && lights && this.inScene[index] ? index : []));
    if (lit.length === 0) return undefined;
    const { createLight, isLight, setLight } = await import('./model-lights.js');
    for (const index of lit)
      if (!isLight(nodes[index].light!)) this.warn(`The light of node ${index} is of no known type, and is left out.`);
    return { createLight, setLight, nodes: lit.filter((index) => isLight(nodes[index].light!)) };
  }

  /** `geometry` is the part's own, or that in some pose. */
  async make(part: ModelPart, variant: number | undefined, geometry = part.geometry): Promise<ReadyPart> {
    // A page that brings its own materials does not download the ready ones.
    if (!this.#options.material) this.#ready ??= await import('./model-material.js');
    const source = materialIn(part, variant);
    const key = `${source} ${this.#ready?.drawingKey(geometry)}`;
    if (!this.#materials.has(key))
      this.#materials.set(key, this.#material(this.#model.materials[source ?? -1], geometry));
    const made = await this.#materials.get(key)!;
    return { ...made, source, data: made.material ? this.#geometry(geometry, made.material) : geometry };
  }

  async #material(source: ModelMaterial | undefined, geometry: MeshData): Promise<MadeMaterial> {
    const { material } = this.#options;
    if (!material) return this.#ready!.modelMaterial(source, this.#loadTexture, geometry, this.warn);
    if (typeof material !== 'function') return { material };
    return { material: await material(source, orStandIn(this.#loadTexture, source)) };
  }

  #geometry(data: MeshData, material: Material): MeshData {
    const lacking = lacksNormals(data, material);
    const made = this.#geometries[Number(lacking)];
    if (!made.has(data)) {
      // glTF prescribes flat shading here.
      const shaded = lacking ? computeNormals(data, this.#model.format === 'gltf' ? { creaseAngle: 0 } : {}) : data;
      // A user's own shader gets the file's values.
      made.set(data, this.#ready ? linearizeColors(shaded) : shaded);
    }
    return made.get(data)!;
  }
}

/** Files often leave normals out. They are made only for a material that reads them. */
function lacksNormals({ attributes }: MeshData, material: Material): boolean {
  const { attributes: mapped = {} } = material.settings;
  // Attributes with a location bind by that, whatever they are called.
  if (attributes.normal || Object.values(attributes).some(({ location }) => location !== undefined)) return false;
  return material.program.reflection.attributes.some(
    ({ name }) => (mapped[name] ?? attributeForInput(name)) === 'normal',
  );
}
