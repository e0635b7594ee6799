import { checkProgram } from '../program/check-program.js';
import type { ProgramTypes, UniformTable } from '../program/program-types.js';
import type { CompiledProgram } from '../program/program.js';
import type { DeviceBuffer } from '../resources/buffer.js';
import { Sampler } from '../resources/sampler.js';
import { Texture } from '../resources/texture.js';
import { fail, suggest } from '../support/errors.js';
import { BlockData } from './block-data.js';
import { type BufferRange, bufferOf, bufferRange } from './buffer-range.js';
import { checkSampling } from './check-sampling.js';
import { type UniformNames, uniformNames } from './uniform-names.js';

export interface TextureBinding {
  readonly texture: Texture;
  /** Default: the texture's own. */
  readonly sampler?: Sampler;
}

/**
 * Numbers (matrices column-major; arrays flat or nested), a texture for a sampler, a buffer for a block, an object
 * for a struct or block, or a list for an array of structs or samplers. A subroutine uniform takes a function's name or
 * index.
 */
export type UniformValue =
  | number
  | boolean
  | string
  | ArrayLike<number>
  | Texture
  | TextureBinding
  | DeviceBuffer
  | BufferRange
  | readonly UniformValue[]
  | { readonly [member: string]: UniformValue };

export type UniformValues = Readonly<Record<string, UniformValue>>;

type Table<Types extends ProgramTypes> = UniformTable<
  Types,
  Texture | TextureBinding,
  DeviceBuffer | BufferRange,
  UniformValue
>;

/**
 * Values for a program's uniforms, samplers and blocks, under the names that OpenGL reports. Each draw takes a copy,
 * so they may be changed between draws. They start as the shader's initialisers, or zero. It needs no device.
 *
 * @example
 * const uniforms = new Uniforms(program, { 'light.color': [1, 1, 1], albedo: texture });
 * uniforms.set('model', matrix);
 * pass.draw({ pipeline, vertices, uniforms });
 */
export class Uniforms<Types extends ProgramTypes = ProgramTypes> {
  readonly program: CompiledProgram<Types>;
  /** @internal */
  readonly subject: string;
  /** @internal By block: its own bytes, and the buffer that stands in for them. */
  readonly blocks: readonly BlockData[];
  /** @internal */
  readonly buffers: (DeviceBuffer | undefined)[];
  /** @internal */
  readonly offsets: number[];
  /** @internal By sampler. */
  readonly textures: (Texture | undefined)[];
  /** @internal */
  readonly samplers: (Sampler | undefined)[];
  /** @internal By storage block. */
  readonly storage: (Required<BufferRange> | undefined)[];
  readonly #names: UniformNames;

  /** @param options.label Starts its error messages, such as `Material "floor"`. */
  constructor(
    program: CompiledProgram<Types>,
    values: NoInfer<Partial<Table<Types>>> = {},
    options: { readonly label?: string } = {},
  ) {
    this.subject = options.label ?? 'Uniforms';
    checkProgram(this.subject, program);
    this.program = program;
    this.#names = uniformNames(program);
    const { blocks, samplers } = program.reflection;
    this.blocks = blocks.map((block) => new BlockData(block));
    this.buffers = blocks.map(() => undefined);
    this.offsets = blocks.map(() => 0);
    this.textures = samplers.map(() => undefined);
    this.samplers = samplers.map(() => undefined);
    this.storage = program.reflection.storage?.map(() => undefined) ?? [];
    this.set(values);
  }

  /** Whether `set` knows this name. */
  has(name: string): boolean {
    return this.#names.find(name) !== undefined;
  }

  /** Sets one value, or several. Given a buffer, a block's name binds the whole block to it. */
  set<Own extends ProgramTypes, Name extends keyof Table<Own> & string>(
    this: Uniforms<Own>,
    name: Name,
    value: NoInfer<Table<Own>[Name]>,
  ): this;
  // Typing by `this` keeps a declared program's uniforms assignable to plain `Uniforms`.
  set<Own extends ProgramTypes>(this: Uniforms<Own>, values: NoInfer<Partial<Table<Own>>>): this;
  set(nameOrValues: string | object, value?: unknown): this {
    if (typeof nameOrValues === 'string') this.#set(nameOrValues, value as UniformValue);
    else for (const name in nameOrValues) this.#set(name, (nameOrValues as UniformValues)[name]);
    return this;
  }

  /** Takes over every value of other uniforms of the same program, without allocating. */
  copyFrom(source: Uniforms): this {
    source.checkFits(this.program);
    for (let i = 0; i < this.blocks.length; i++) {
      this.blocks[i].copyFrom(source.blocks[i]);
      this.buffers[i] = source.buffers[i];
      this.offsets[i] = source.offsets[i];
    }
    for (let i = 0; i < this.textures.length; i++) {
      this.textures[i] = source.textures[i];
      this.samplers[i] = source.samplers[i];
    }
    for (let i = 0; i < this.storage.length; i++) this.storage[i] = source.storage[i];
    return this;
  }

  /** @internal */
  checkFits(program: CompiledProgram): void {
    if (program === this.program) return;
    const problem = `they were made for another program (${this.program.name}) than ${program.name}`;
    fail('uniform/program', this.subject, `${problem}. Make new Uniforms from that one.`);
  }

  #set(name: string, value: UniformValue | undefined): void {
    const slot = this.#names.find(name);
    if (!slot) {
      const hint = suggest(name, this.#names.declared);
      fail('uniform/unknown', this.subject, `no uniform "${name}" in ${this.program.name}. ${hint}`);
    }
    if (slot.kind === 'member') {
      if (this.buffers[slot.block]) {
        const problem = `"${name}" is in block "${this.blocks[slot.block].info.name}", which is bound to a buffer`;
        fail('uniform/bound', this.subject, `${problem}. Write the value to that buffer.`);
      }
      this.blocks[slot.block].set(this.subject, slot.uniform, value);
    } else if (slot.kind === 'sampler') {
      this.#setTexture(name, slot.index, value);
    } else if (slot.kind === 'group' && (slot.block === undefined || !bufferOf(value))) {
      this.#setGroup(name, slot.block, value);
    } else if (slot.kind === 'group' && slot.block !== undefined) {
      const { buffer, offset } = bufferRange(this.subject, name, value, this.blocks[slot.block].info.size);
      this.buffers[slot.block] = buffer;
      this.offsets[slot.block] = offset;
    } else if (slot.kind === 'storage') {
      const { size = 0, stride = 0 } = this.program.reflection.storage?.[slot.index] ?? {};
      this.storage[slot.index] = bufferRange(this.subject, name, value, size + stride);
    }
  }

  #setGroup(name: string, block: number | undefined, value: UniformValue | undefined): void {
    if (Array.isArray(value)) {
      value.forEach((element: UniformValue, index) => this.#set(`${name}[${index}]`, element));
      return;
    }
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value) || value instanceof Texture) {
      const parts = this.#names.declared.filter((other) => other !== name && other.startsWith(name));
      const fix =
        block === undefined ? `Set its parts, such as "${parts[0]}".` : 'Give it a buffer, or set its members.';
      fail('uniform/type', this.subject, `"${name}" is no single value. ${fix}`);
    }
    // Members of a block carry its name only where it has an instance name.
    const first = block === undefined ? undefined : this.blocks[block].info.members[0]?.name;
    const prefix = first === undefined || first.startsWith(`${name}.`) ? `${name}.` : '';
    for (const member in value) this.#set(prefix + member, (value as UniformValues)[member]);
  }

  #setTexture(name: string, index: number, value: UniformValue | undefined): void {
    const binding = value as Partial<TextureBinding> | undefined;
    const texture = value instanceof Texture ? value : binding?.texture;
    const sampler = binding?.sampler ?? texture?.sampler;
    if (!(texture instanceof Texture && sampler instanceof Sampler)) {
      fail('uniform/type', this.subject, `"${name}" is a sampler. Give it a texture, or { texture, sampler }.`);
    }
    // Format 1 reads a buffer's words in rows of 4,096 only.
    if (this.program.format === 1 && name.startsWith('bp_') && texture.height > 1 && texture.width < 4096)
      fail(
        'program/format',
        this.subject,
        `${this.program.name} needs wider textures than this GPU's. Compile it again.`,
      );
    checkSampling(this.subject, this.program.reflection.samplers[index], texture, sampler);
    this.textures[index] = texture;
    this.samplers[index] = sampler;
  }
}

export function checkUniforms(subject: string, uniforms: Uniforms, program: CompiledProgram): Uniforms {
  if (!(uniforms instanceof Uniforms))
    fail('draw/uniforms', subject, 'uniforms must be new Uniforms(program, values).');
  uniforms.checkFits(program);
  return uniforms;
}
