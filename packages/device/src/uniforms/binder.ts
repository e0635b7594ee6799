import type { Bindings } from '../contract/backend-contract.js';
import type { Context } from '../resources/context.js';
import type { Texture } from '../resources/texture.js';
import { createWordTexture, wordsOf } from '../resources/word-texture.js';
import { fail } from '../support/errors.js';
import type { BlockData } from './block-data.js';
import { UniformRing } from './uniform-ring.js';
import type { Uniforms } from './uniforms.js';

/** Turns `Uniforms` into the buffers, offsets, textures and samplers of a draw or a dispatch. */
export class Binder {
  readonly ring: UniformRing;
  #noWords: Texture | undefined;
  #lastBlocks: readonly BlockData[] = [];

  constructor(private readonly context: Context) {
    this.ring = new UniformRing(context);
  }

  /** For a word texture that the shader declares but will not read. */
  get noWords(): Texture {
    return (this.#noWords ??= createWordTexture(this.context, 'Device', 0));
  }

  /**
   * @param attachments What the pass draws into.
   * @param nativeStorage The backend binds storage blocks itself, so they need no word textures.
   */
  bind(bindings: Bindings, uniforms: Uniforms, attachments: readonly Texture[], nativeStorage: boolean): void {
    for (let i = 0; i < uniforms.storage.length; i++) this.#setStorage(uniforms, i, nativeStorage);
    this.#setTextures(bindings, uniforms, attachments);
    const { blocks, buffers, offsets } = uniforms;
    for (let i = 0; i < blocks.length; i++) {
      const buffer = buffers[i];
      buffer?.use(this.context);
      bindings.buffers[i] = buffer?.handle ?? this.ring.buffer;
      const read = i === 0 || blocks[i].info.stages.length > 0;
      bindings.offsets[i] = buffer || !read ? offsets[i] : this.ring.stage(blocks[i], this.#lastBlocks[i]);
    }
    this.#lastBlocks = blocks;
  }

  #setStorage(uniforms: Uniforms, index: number, native: boolean): void {
    const { program, subject } = uniforms;
    const info = program.reflection.storage?.[index];
    if (!info || info.access === 'none') return;
    const range = uniforms.storage[index];
    if (!range)
      fail('storage/unset', subject, `storage block "${info.name}" in ${program.name} has no buffer. Set one.`);
    range.buffer.use(this.context);
    const words = `bp_storage${index}`;
    if (!uniforms.has(words)) return;
    uniforms.set(`bp_range${index}`, [range.offset / 4, range.size / 4]);
    uniforms.set(words, native ? this.noWords : wordsOf(range.buffer));
  }

  #setTextures(bindings: Bindings, uniforms: Uniforms, attachments: readonly Texture[]): void {
    const { program, subject } = uniforms;
    const infos = program.reflection.samplers;
    for (let i = 0; i < infos.length; i++) {
      const { name, stages } = infos[i];
      if (stages.length === 0) continue;
      const texture = uniforms.textures[i];
      const sampler = uniforms.samplers[i];
      if (!texture || !sampler)
        fail('sampler/unset', subject, `sampler "${name}" in ${program.name} has no texture. Set one.`);
      if (attachments.includes(texture)) {
        const problem = `"${name}" samples ${texture.subject} while the pass draws into it`;
        fail('sampler/feedback', subject, `${problem}. Draw into a second texture, and swap the two.`);
      }
      texture.use(this.context);
      bindings.textures[i] = texture.handle;
      bindings.samplers[i] = sampler.handle;
    }
  }
}
