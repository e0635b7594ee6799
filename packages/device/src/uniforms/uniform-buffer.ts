import type { BufferUsage } from '../contract/backend-contract.js';
import { checkProgram } from '../program/check-program.js';
import type { CompiledProgram } from '../program/program.js';
import { DeviceBuffer } from '../resources/buffer.js';
import type { Context } from '../resources/context.js';
import { uniformAlignment } from '../state/capabilities.js';
import { alignUp } from '../support/bytes.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { describe, fail, suggest } from '../support/errors.js';
import type { BufferRange } from './buffer-range.js';
import { type UniformValues, Uniforms } from './uniforms.js';

export interface UniformBufferOptions {
  /** Any program that declares the block. */
  readonly program: CompiledProgram;
  readonly block: string;
  /** How many copies of the block it holds. Default 1. */
  readonly count?: number;
  readonly usage?: BufferUsage;
  readonly label?: string;
}

/**
 * A buffer of one or more copies of a uniform block, written by member name and shared between programs.
 *
 * @example
 * const materials = device.createUniformBuffer({ program, block: 'Material', count: 2 });
 * materials.set({ color: [1, 0, 0, 1] }, 1);
 * uniforms.set('Material', materials.at(1));
 */
export class UniformBuffer implements BufferRange {
  readonly buffer: DeviceBuffer;
  readonly count: number;
  /** Bytes from one copy to the next. */
  readonly stride: number;
  readonly #subject: string;
  readonly #copies: Uint8Array;
  /** Packs values: a program with this block alone. */
  readonly #packer: Uniforms;
  readonly #name: string;

  /** @internal */
  constructor(context: Context, options: UniformBufferOptions) {
    const { program, block: name, usage, label = name } = options;
    const subject = (this.#subject = describe('Uniform buffer', label));
    checkOptions(subject, options, ['program', 'block', 'count', 'usage', 'label']);
    checkProgram(subject, program);
    const blocks = program.reflection.blocks.slice(1);
    const block = blocks.find((one) => one.name === name);
    if (!block) {
      const names = blocks.map((one) => one.name);
      fail('uniform/unknown', subject, `no block "${name}" in ${program.name}. ${suggest(String(name), names)}`);
    }
    this.#name = name;
    this.count = checkInteger(subject, 'count', options.count ?? 1, 1);
    this.stride = alignUp(block.size, uniformAlignment);
    const reflection = { ...program.reflection, blocks: [block], samplers: [], storage: [] };
    this.#packer = new Uniforms({ ...program, reflection }, {}, { label: subject });
    this.buffer = new DeviceBuffer(context, { size: this.stride * this.count, usage, label });
    this.#copies = new Uint8Array(this.buffer.size);
  }

  /** Writes some members of one copy, by their names inside the block. A wrong value changes nothing. */
  set(values: UniformValues, index = 0): void {
    const offset = this.#offsetOf(index);
    const { bytes } = this.#packer.blocks[0];
    const copy = this.#copies.subarray(offset, offset + this.stride);
    bytes.set(copy.subarray(0, bytes.length));
    this.#packer.set(this.#name, values);
    copy.set(bytes);
    this.buffer.write(copy, offset);
  }

  /** One copy, to give to a block's name in `Uniforms`. The uniform buffer itself stands for the first. */
  at(index: number): BufferRange {
    return { buffer: this.buffer, offset: this.#offsetOf(index) };
  }

  dispose(): void {
    this.buffer.dispose();
  }

  #offsetOf(index: number): number {
    return checkInteger(this.#subject, 'index', index, 0, this.count - 1) * this.stride;
  }
}
