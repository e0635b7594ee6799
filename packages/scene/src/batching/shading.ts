import type { CompiledProgram, RenderState } from '@biprism/device';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import type { Material } from '../resources/material.js';
import { Resource } from '../resources/resource.js';
import type { UniformSet } from '../resources/uniform-set.js';
import { instanceProgram, plainUniform, reads, type FragmentEdit, type InstanceProgram } from './instance-program.js';

interface Family {
  readonly shadings: Map<string, WeakRef<Shading>>;
  readonly programs: Map<string, InstanceProgram | undefined>;
}

const families = /* @__PURE__ */ new WeakMap<CompiledProgram, Family>();

/** A program, a render state, and the names that materials and meshes give values to. Their values are no part of it. */
export class Shading extends Resource {
  readonly subject: string;
  readonly source: CompiledProgram;
  readonly programId: number;
  readonly inputKey: string;
  readonly inputs: NonNullable<Material['settings']['attributes']>;
  readonly state: RenderState;
  readonly margin: number;
  /** Absent where each mesh needs a draw of its own. */
  readonly instanced: InstanceProgram | undefined;
  /** The names that need no uniform: they are in the record, or nothing reads them. */
  readonly carried = new Set<string>();
  /** The vertex stage puts a mesh where the scene says it is, so the mesh can be culled. */
  readonly placed: boolean;
  /** It hides what lies behind it and nothing else, so its order hardly matters. */
  readonly solid: boolean;

  /** @param autos Those that no value replaces. */
  constructor(
    material: Material,
    readonly autos: readonly AutoBinding[],
    readonly names: ReadonlySet<string>,
    own: UniformSet | undefined,
    edit: FragmentEdit | undefined,
    instancing: boolean,
  ) {
    super(material.name);
    const { program, attributes = {}, boundsMargin = 0, ...state } = material.settings;
    const { blend, depthTest = 'less', depthWrite = !!depthTest && !blend } = state;
    delete state.autoUniforms;
    this.subject = material.subject;
    this.source = program;
    this.programId = material.programId;
    this.inputKey = material.inputKey;
    this.inputs = attributes;
    this.state = { ...state, depthTest, depthWrite };
    this.margin = boundsMargin;
    this.placed = boundsMargin < Infinity && !state.depthClamp && isPlaced(program, autos);
    const special = blend || state.stencil || state.colorMask || state.depthRange || state.depthBias;
    this.solid = !special && depthWrite && /^less/.test(`${depthTest}`);

    // A mesh's own come first, as they gain the most from what room there is.
    const plain = [...names].sort().flatMap((name) => plainUniform(program, name) ?? []);
    plain.sort((a, b) => Number(!!own?.has(b.name)) - Number(!!own?.has(a.name)));
    const wanted = plain.filter((member) => reads(program, 'vertex', member) || reads(program, 'fragment', member));
    const varies = autos.some(({ perObject }) => perObject) || wanted.some(({ name }) => own?.has(name));
    if (instancing && (material.instancing ?? varies)) {
      const { programs } = families.get(program)!;
      const key = JSON.stringify([autos, wanted, !edit]);
      if (!programs.has(key)) programs.set(key, instanceProgram(program, autos, wanted, edit));
      this.instanced = programs.get(key);
    }
    const declared = program.reflection.blocks.flatMap(({ members }) => members.map(({ name }) => name));
    for (const name of names) if (!declared.some((other) => name.startsWith(other))) this.carried.add(name);
    for (const { name } of plain) this.carried.add(name);
    for (const { name } of wanted.slice(this.instanced?.values.length)) this.carried.delete(name);
  }
}

function isPlaced(program: CompiledProgram, autos: readonly AutoBinding[]): boolean {
  const { blocks, geometry } = program.reflection;
  const read = autos.filter(({ name }) => {
    const plain = plainUniform(program, name);
    if (plain) return reads(program, 'vertex', plain);
    return blocks.some(({ stages, members }) => stages.includes('vertex') && members.some((one) => one.name === name));
  });
  const kinds = read.map(({ kind }) => kind).join(' ');
  return (
    !geometry?.input && [/model/, /\bview\b|modelView|viewP/, /\bprojection|[vV]iewP/].every((part) => part.test(kinds))
  );
}

/** The names that a material leaves to the renderer, but a scene gives values to. */
export const replacedBy = (scene: UniformSet, material: Material): string =>
  material.autoUniforms.map(({ name }) => (scene.has(name) ? name : '')).join();

/** Materials that differ only in their values get the same shading. */
export function shadingOf(
  scene: UniformSet,
  material: Material,
  own: UniformSet | undefined,
  edit: FragmentEdit | undefined,
  instancing: boolean,
): Shading {
  const use = `${material.uniforms.signature}|${own?.signature ?? ''}|${replacedBy(scene, material)}|${!edit}|${instancing}`;
  let shading = material.shadings.get(use);
  if (shading) return shading;

  const { program, ...settings } = material.settings;
  const family: Family = families.get(program) ?? { shadings: new Map(), programs: new Map() };
  families.set(program, family);
  const key = use + material.instancing + JSON.stringify(settings);
  shading = family.shadings.get(key)?.deref();
  if (!shading) {
    const names = new Set([...material.uniforms.entries, ...(own?.entries ?? [])].map(({ name }) => name));
    const autos = material.autoUniforms.filter(({ name }) => !names.has(name) && !scene.has(name));
    family.shadings.set(key, new WeakRef((shading = new Shading(material, autos, names, own, edit, instancing))));
  }
  material.shadings.set(use, shading);
  return shading;
}
