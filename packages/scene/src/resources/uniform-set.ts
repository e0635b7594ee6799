import type { ProgramTypes, Uniforms, UniformTable } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { BlockBuffer } from './block-buffer.js';
import { Resource, type Gpu } from './resource.js';
import type { Texture } from './texture.js';

/**
 * Numbers (matrices column-major; arrays flat or nested), a texture for a sampler, a buffer for a block, an object for
 * a struct, or a list for an array of structs or samplers. A material or a mesh also takes a function's name for a
 * subroutine uniform.
 */
export type UniformValue =
  | number
  | boolean
  | string
  | ArrayLike<number>
  | Texture
  | BlockBuffer
  | readonly UniformValue[]
  | { readonly [member: string]: UniformValue };

/** Values by the names that OpenGL reports, such as `tint`, `light.color` or `lights[1].position`. */
export type UniformValues = Readonly<Record<string, UniformValue>>;

/** The names and values that a program with a generated declaration takes; any, for one without. */
export type UniformsOf<Types extends ProgramTypes> = UniformTable<Types, Texture, BlockBuffer, UniformValue>;

/** One value as a set keeps it: flat numbers, or a resource. */
export type StoredValue = ArrayLike<number> | Texture | BlockBuffer;

export interface UniformEntry {
  readonly name: string;
  value: Float64Array | Texture | BlockBuffer;
}

/** What a `UniformSet` of your own belongs to. */
export interface UniformOwner {
  /** Starts its error messages. */
  readonly subject: string;
  /** Throws to refuse a value. */
  checkUniform?(name: string, value: StoredValue): void;
  /** @internal */
  subroutineIndex?(name: string, chosen: string): number | undefined;
  /** @internal `structural`: more changed than numbers. */
  uniformsChanged?(structural: boolean): void;
}

let lastVersion = 0;
const single = [0];
const isScalar = (value: unknown): boolean => typeof value === 'number' || typeof value === 'boolean';
const isNumbers = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || (Array.isArray(value) && isScalar(value[0]));

/**
 * The uniforms of a scene, a material or a mesh; the nearest to the mesh wins. Numbers are copied, so change one by
 * setting it again.
 *
 * @example
 * scene.uniforms.set('light', { position: [0, 5, 0], color: [1, 1, 1] });
 * mesh.uniforms.set({ tint: [1, 0, 0], shininess: 40 });
 */
export class UniformSet<Types extends ProgramTypes = ProgramTypes> {
  /** Never present. It carries the program's declaration. */
  declare readonly types?: Types;
  /** @internal A list, as walking it allocates nothing. */
  readonly entries: UniformEntry[] = [];
  /** Grows with each change. No two sets share a version, unless both are untouched. */
  version = 0;
  /** @internal Grows when its names, their lengths or its resources change. */
  structure = 0;
  /** @internal */
  readonly id = ++lastVersion;
  #signature: string | undefined;
  readonly #byName = new Map<string, UniformEntry>();
  readonly #owner: UniformOwner;

  constructor(owner: UniformOwner) {
    this.#owner = owner;
  }

  /** Sets one value, or several. A material or mesh refuses at once what its program does not declare. */
  set<Own extends ProgramTypes, Name extends keyof UniformsOf<Own> & string>(
    this: UniformSet<Own>,
    name: Name,
    value: NoInfer<UniformsOf<Own>[Name]>,
  ): this;
  set<Own extends ProgramTypes>(this: UniformSet<Own>, values: NoInfer<Partial<UniformsOf<Own>>>): this;
  set(nameOrValues: string | object, value?: unknown): this {
    if (typeof nameOrValues === 'string') this.#set(nameOrValues, value as UniformValue);
    else for (const name in nameOrValues) this.#set(name, (nameOrValues as UniformValues)[name]);
    return this;
  }

  /** Whether this very set holds a value under that full name. */
  has(name: string): boolean {
    return this.#byName.has(name);
  }

  /** A flat copy of the numbers, or the texture, that this very set holds under that full name. Nothing, for a buffer. */
  get(name: string): number[] | Texture | undefined {
    const value = this.peek(name);
    return value instanceof Float64Array ? [...value] : value?.category === 'textures' ? (value as Texture) : undefined;
  }

  /** Drops a value, or a whole struct or array, so that the next nearest applies again. */
  delete(name: string): this {
    for (const entry of this.#byName.values()) {
      if (!entry.name.startsWith(name) || /^\w/.test(entry.name.slice(name.length))) continue;
      this.#byName.delete(entry.name);
      this.entries.splice(this.entries.indexOf(entry), 1);
      this.#changed(true);
    }
    return this;
  }

  /** @internal The value itself, not a copy. */
  peek(name: string): UniformEntry['value'] | undefined {
    return this.#byName.get(name)?.value;
  }

  /** @internal Equal for sets that give values to the same parts of the same uniforms. */
  get signature(): string {
    const describe = ({ name, value }: UniformEntry): string =>
      `${name}:${value instanceof Resource ? '' : value.length}`;
    return (this.#signature ??= this.entries.map(describe).sort().join());
  }

  #changed(structural: boolean): void {
    this.version = ++lastVersion;
    if (structural) {
      this.structure++;
      this.#signature = undefined;
    }
    this.#owner.uniformsChanged?.(structural);
  }

  #set(name: string, value: UniformValue | undefined): void {
    if (typeof value === 'string') value = this.#owner.subroutineIndex?.(name, value) ?? value;
    if (isScalar(value)) {
      single[0] = Number(value);
      this.#store(name, single);
    } else if ((value instanceof Resource && /^(textures|buffers)/.test(value.category!)) || isNumbers(value)) {
      this.#store(name, value as StoredValue);
    } else if (Array.isArray(value) && isNumbers(value[0])) {
      this.#store(
        name,
        (value as ArrayLike<number>[]).flatMap((element) => Array.from(element)),
      );
    } else if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++) this.#set(`${name}[${i}]`, value[i] as UniformValue);
    } else if (value && Object.getPrototypeOf(value) === Object.prototype) {
      for (const member in value as UniformValues) this.#set(`${name}.${member}`, (value as UniformValues)[member]);
    } else {
      const choices = 'numbers, a Texture or BlockBuffer from @biprism/scene, or a plain object for a struct';
      fail('uniform/type', this.#owner.subject, `"${name}" cannot be ${String(value)}. Give it ${choices}.`);
    }
  }

  #store(name: string, value: StoredValue): void {
    this.#owner.checkUniform?.(name, value);
    let entry = this.#byName.get(name);
    const before = entry?.value;
    if (!(value instanceof Resource) && entry?.value instanceof Float64Array && entry.value.length === value.length) {
      entry.value.set(value);
    } else {
      const copy = value instanceof Resource ? value : Float64Array.from(value);
      if (entry) entry.value = copy;
      else this.#byName.set(name, (entry = { name, value: copy }));
    }
    // `weights` and `weights[2]` overlap, so the one set last must be applied last.
    const { entries } = this;
    let at = entries.lastIndexOf(entry);
    if (at < 0) at = entries.length;
    for (; at < entries.length - 1; at++) entries[at] = entries[at + 1];
    entries[at] = entry;
    this.#changed(entry.value !== before);
  }
}

/** Tries a value on uniforms that nothing is drawn with, and throws if their program cannot take it. */
export function checkUniform(probe: Uniforms, subject: string, name: string, value: StoredValue): void {
  const { samplers, blocks, storage } = probe.program.reflection;
  const given = value instanceof Resource && value.category;
  const isSampler = includesName(samplers, name);
  if (isSampler && given === 'textures') return;
  if (isSampler) fail('uniform/type', subject, `"${name}" is a sampler. Give it a Texture.`);
  if (given === 'buffers' && (includesName(blocks, name) || includesName(storage, name))) return;
  if (given && probe.has(name)) {
    const [kind, what] = given === 'textures' ? ['sampler', 'Texture'] : ['block', 'BlockBuffer'];
    fail('uniform/type', subject, `"${name}" is no ${kind}, so it cannot take a ${what}.`);
  }
  probe.set(name, value as ArrayLike<number>);
}

function includesName(list: readonly { name: string }[] | undefined, name: string): boolean {
  for (let i = 0; list && i < list.length; i++) if (list[i].name === name) return true;
  return false;
}

/** Copies those of a set's values that a program declares, for a draw or a dispatch of your own. */
export function applyUniforms(out: Uniforms, values: UniformSet, gpu: Gpu): Uniforms {
  for (const { name, value } of values.entries) {
    if (out.has(name)) out.set(name, value instanceof Resource ? gpu.get(value) : value);
  }
  return out;
}
