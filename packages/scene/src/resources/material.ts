import { Uniforms, type CompiledProgram, type ProgramTypes, type RenderState } from '@biprism/device';
import { describe, fail, suggest } from '@biprism/device/backend';
import { resolveAutoUniforms, type AutoBinding, type AutoUniform } from './auto-uniforms.js';
import { Resource, resourceChanges } from './resource.js';
import { checkUniform, UniformSet, type StoredValue, type UniformsOf } from './uniform-set.js';

/**
 * A program and the device's render state. Here `depthTest` is `less` by default. With `blend`, meshes are drawn
 * after the opaque ones, back to front, and `depthWrite` is off by default.
 */
export interface MaterialOptions<Types extends ProgramTypes = ProgramTypes> extends RenderState {
  readonly program: CompiledProgram<Types>;
  /** For error messages. */
  readonly name?: string;
  readonly uniforms?: NoInfer<Partial<UniformsOf<Types>>>;
  /** What the renderer fills into uniforms that have no common name; `false` leaves one alone that has. */
  readonly autoUniforms?: NoInfer<ByName<Types['uniforms'], AutoUniform | false>>;
  /** For shader inputs that have no common name: the geometry's attribute that feeds each, or a constant. */
  readonly attributes?: NoInfer<ByName<Types['attributes'], string | readonly number[]>>;
  /** How far the vertex shader may move a vertex, in the geometry's units. `Infinity` turns culling off. Default 0. */
  readonly boundsMargin?: number;
}

type ByName<Table, Value> = string extends keyof Table
  ? Readonly<Record<string, Value>>
  : { readonly [Name in keyof Table]?: Value };

type Settings = Omit<MaterialOptions, 'name' | 'uniforms'>;

const programIds = /* @__PURE__ */ new WeakMap<CompiledProgram, number>();

/**
 * How meshes are drawn. Share one among many meshes, and give each its own values through `mesh.uniforms`.
 *
 * @example
 * import program from './lit.frag';
 * const floor = new Material({ name: 'floor', program, cull: 'back', uniforms: { albedo: [0.8, 0.7, 0.6] } });
 * floor.uniforms.set('albedo', [1, 1, 1]);
 */
export class Material<Types extends ProgramTypes = ProgramTypes> extends Resource {
  readonly uniforms: UniformSet<Types> = new UniformSet(this);
  /** @internal */
  readonly subject: string;
  /** What it was given, but for its name and uniforms. `update` changes them. */
  readonly settings!: Settings;
  /** @internal */
  autoUniforms!: readonly AutoBinding[];
  /** @internal Equal for materials with the same program, and rising in the order in which they were made. */
  programId = 0;
  /** @internal Equal for materials that read a geometry in the same way. */
  inputKey = '';
  /** @internal The pipeline variants that it is drawn with, by what its meshes and scenes give values to. */
  readonly variants = new Map<string, Resource>();
  /** Takes each value first, so that a wrong one fails where it is set. */
  #probe!: Uniforms;

  constructor({ name, uniforms = {}, ...settings }: MaterialOptions<Types>) {
    super(name);
    this.subject = describe('Material', this.name);
    this.#apply(settings as Settings);
    this.uniforms.set(uniforms);
  }

  get program(): CompiledProgram<Types> {
    return this.settings.program as CompiledProgram<Types>;
  }

  /** Changes the render state, the program or the name maps. Uniform values stay; a program takes those it declares. */
  update(changes: Partial<Omit<MaterialOptions, 'name' | 'uniforms'>>): this {
    this.#apply({ ...this.settings, ...changes });
    this.shape++;
    this.variants.clear();
    resourceChanges.count++;
    return this;
  }

  /**
   * A subclass may draw with a cheaper program, of the same inputs and uniforms, while nothing gives some uniform a value.
   * `isGiven` tells whether the material, the mesh or the scene does.
   */
  programFor?(isGiven: (name: string) => boolean): CompiledProgram;

  override dispose(): void {
    for (const variant of this.variants.values()) variant.dispose();
  }

  /** @internal */
  uniformsChanged(): void {
    resourceChanges.count++;
  }

  /** @internal */
  checkUniform(name: string, value: StoredValue): void {
    checkUniform(this.#probe, this.subject, name, value);
  }

  /** @internal */
  subroutineIndex(name: string, chosen: string): number | undefined {
    const { members } = this.#probe.program.reflection.blocks[0];
    const subroutines = members.find((member) => member.name === name.split('[')[0])?.subroutines;
    if (subroutines) this.#probe.set(name, chosen);
    return subroutines?.[chosen];
  }

  #apply(settings: Settings): void {
    const { program, autoUniforms = {}, attributes = {}, boundsMargin = 0 } = settings;
    if (!(boundsMargin >= 0))
      fail('option/range', this.subject, `boundsMargin must be 0 or more, not ${boundsMargin}.`);
    const probe = new Uniforms(program, {}, { label: this.subject });
    const inputs = program.reflection.attributes.map(({ name }) => name);
    for (const name in attributes) {
      if (inputs.includes(name)) continue;
      fail('vertex/unknown', this.subject, `no input "${name}" in ${program.name}. ${suggest(name, inputs)}`);
    }
    this.autoUniforms = resolveAutoUniforms(this.subject, program, autoUniforms);
    this.#probe = probe;
    (this as { settings: Settings }).settings = settings;
    const { reflection } = program;
    this.inputKey = JSON.stringify([reflection.attributes, attributes, reflection.readsVertexId, !reflection.geometry]);
    this.programId = programIds.get(program) ?? this.id;
    programIds.set(program, this.programId);
    // Under Vite's dev server, a program hands its next version to `update`.
    Reflect.get(program, Symbol.for('biprism.hot'))?.(this);
  }
}
