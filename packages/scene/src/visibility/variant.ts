import type { CompiledProgram, RenderState } from '@biprism/device';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import type { Material } from '../resources/material.js';
import { Resource } from '../resources/resource.js';
import type { UniformSet } from '../resources/uniform-set.js';
import { instanceProgram, plainUniform, reads, type InstanceProgram, type Instancing } from './instance-program.js';

/** What the materials of one program share. */
interface Family {
  readonly id: number;
  readonly variants: Map<string, WeakRef<Variant>>;
  readonly programs: Map<string, InstanceProgram | undefined>;
}

const families = /* @__PURE__ */ new WeakMap<CompiledProgram, Family>();
let lastFamily = 0;

function familyOf(program: CompiledProgram): Family {
  if (!families.has(program)) families.set(program, { id: ++lastFamily, variants: new Map(), programs: new Map() });
  return families.get(program)!;
}

const programOf = (material: Material, scene: UniformSet, own?: UniformSet): CompiledProgram =>
  material.programFor?.((name) => [material.uniforms, scene, own].some((set) => set?.has(name))) ?? material.program;

/**
 * A pipeline variant: a program, a render state, and the names that materials and meshes give values to. Their values
 * are no part of it.
 */
export class Variant extends Resource {
  readonly subject: string;
  readonly source: CompiledProgram;
  readonly programId: number;
  readonly state: RenderState;
  readonly margin: number;
  /** Absent where the program runs as it was written. */
  readonly instanced: InstanceProgram | undefined;
  /** Its meshes share draws, through records that the renderer writes. */
  readonly merges: boolean;
  /** The names that need no uniform: they are in the record, or nothing reads them. */
  readonly carried = new Set<string>();
  /** The vertex stage puts a mesh where the scene says it is, so the mesh can be culled. */
  readonly placed: boolean;

  /** @param autos Those that no value replaces. */
  constructor(
    material: Material,
    program: CompiledProgram,
    readonly autos: readonly AutoBinding[],
    readonly names: ReadonlySet<string>,
    own: UniformSet | undefined,
    readonly instancing: Instancing | undefined,
  ) {
    super(material.name, 'materials');
    const { boundsMargin = 0, ...state }: Partial<Material['settings']> = material.settings;
    const { blend, depthTest = 'less', depthWrite = !!depthTest && !blend } = state;
    delete state.program;
    delete state.autoUniforms;
    delete state.attributes;
    this.subject = material.subject;
    this.source = program;
    this.programId = material.programId;
    this.state = { ...state, depthTest, depthWrite };
    this.margin = boundsMargin;
    this.placed = boundsMargin < Infinity && !state.depthClamp && isPlaced(program, autos);

    // A mesh's own come first, as they gain the most from what room there is.
    const plain = [...(instancing?.values ?? names)].sort().flatMap((name) => plainUniform(program, name) ?? []);
    plain.sort((a, b) => Number(!!own?.has(b.name)) - Number(!!own?.has(a.name)));
    const wanted = plain.filter((member) => reads(program, 'vertex', member) || reads(program, 'fragment', member));
    const varies = autos.some(({ perObject }) => perObject) || wanted.some(({ name }) => own?.has(name));
    if (instancing && (varies || instancing.BulkCode)) {
      const { programs } = familyOf(program);
      const key = JSON.stringify([autos, wanted, instancing.key]);
      if (!programs.has(key)) programs.set(key, instanceProgram(program, autos, wanted, instancing));
      this.instanced = programs.get(key);
    }
    this.merges = !!this.instanced && !instancing!.BulkCode;
    const declared = program.reflection.blocks.flatMap(({ members }) => members.map(({ name }) => name));
    for (const name of names) if (!declared.some((other) => name.startsWith(other))) this.carried.add(name);
    for (const { name } of plain) this.carried.add(name);
    for (const { name } of wanted.slice(this.instanced?.values.length)) this.carried.delete(name);
  }
}

/** Whether what is drawn with a state hides what lies behind it and nothing else, so that its order hardly matters. */
export function isSolid({
  blend,
  stencil,
  colorMask,
  depthRange,
  depthBias,
  depthWrite,
  depthTest,
}: RenderState): boolean {
  return !(blend || stencil || colorMask || depthRange || depthBias) && !!depthWrite && /^less/.test(`${depthTest}`);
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

const isIn = (set: Pick<UniformSet, 'has'>, { name, block }: AutoBinding): boolean => set.has(name) || set.has(block!);

/** What a scene's names change for a material: its program, and which uniforms are no longer left to the renderer. */
export const replacedBy = (scene: UniformSet, material: Material): string =>
  familyOf(programOf(material, scene)).id +
  material.autoUniforms.map((auto) => (isIn(scene, auto) ? auto.name : '')).join();

/** Materials that differ only in their values get the same variant. */
export function variantOf(
  scene: UniformSet,
  material: Material,
  own: UniformSet | undefined,
  instancing: Instancing | undefined,
): Variant {
  const use = `${material.uniforms.signature}|${own?.signature ?? ''}|${replacedBy(scene, material)}|${instancing?.key}`;
  let variant = material.variants.get(use) as Variant | undefined;
  if (variant) return variant;

  const program = programOf(material, scene, own);
  const family = familyOf(program);
  const key = use + JSON.stringify({ ...material.settings, program: undefined });
  variant = family.variants.get(key)?.deref();
  if (!variant) {
    const names = new Set([...material.uniforms.entries, ...(own?.entries ?? [])].map(({ name }) => name));
    const autos = material.autoUniforms.filter((auto) => !isIn(names, auto) && !isIn(scene, auto));
    family.variants.set(key, new WeakRef((variant = new Variant(material, program, autos, names, own, instancing))));
  }
  material.variants.set(use, variant);
  return variant;
}
