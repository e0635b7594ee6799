import type { DispatchCommand, Handle } from '../contract/backend-contract.js';
import { checkBlockSizes, checkProgram } from '../program/check-program.js';
import type { CompiledProgram } from '../program/program.js';
import type { DeviceBuffer } from '../resources/buffer.js';
import { type Context, Resource } from '../resources/context.js';
import { requireRenderable } from '../resources/format-support.js';
import { Texture } from '../resources/texture.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import type { Binder } from '../uniforms/binder.js';
import { Uniforms, checkUniforms } from '../uniforms/uniforms.js';

const maxGroups = 65535;

export interface KernelOptions {
  readonly program: CompiledProgram;
  readonly label?: string;
}

export interface DispatchOptions {
  readonly kernel: Kernel;
  /**
   * How many work groups, along x or along each axis.
   * Several along z need the capability `full-compute`, as do several along y unless the kernel stores to an image.
   */
  readonly groups: number | readonly [number, number, number?];
  /** Default: `kernel.uniforms`. */
  readonly uniforms?: Uniforms;
}

/**
 * A compute shader. One whose invocations each write only their own record runs on every device.
 *
 * @example
 * const kernel = device.createKernel({ program });
 * kernel.uniforms.set({ Particles: buffer, seconds: 0.016 });
 * device.dispatch({ kernel, groups: Math.ceil(count / kernel.workgroupSize[0]) });
 */
export class Kernel extends Resource {
  readonly program: CompiledProgram;
  readonly workgroupSize: readonly number[];
  /** The values for dispatches that bring none of their own. */
  readonly uniforms: Uniforms;
  readonly #handle: Handle;

  /** @internal */
  constructor(context: Context, options: KernelOptions) {
    super(context, 'Kernel', options.label ?? options.program?.name);
    const { subject } = this;
    const { program } = options;
    checkProgram(subject, program);
    checkOptions(subject, options, ['program', 'label']);
    const { workgroupSize, webgpuOnly } =
      program.reflection.kernel ??
      fail('program/kind', subject, 'it is no compute shader. Use device.createPipeline().');
    if (webgpuOnly) context.require(subject, 'full-compute', webgpuOnly);
    checkBlockSizes(subject, program, context.backend.limits);
    this.program = program;
    this.workgroupSize = workgroupSize;
    this.uniforms = new Uniforms(program, {}, { label: subject });
    this.#handle = context.backend.createKernel(program);
    this.register();
  }

  /** @internal */
  run(binder: Binder, options: DispatchOptions): void {
    const { context, subject, program } = this;
    checkOptions(subject, options, ['kernel', 'groups', 'uniforms']);
    const uniforms = checkUniforms(subject, options.uniforms ?? this.uniforms, program);
    const [x, y = 1, z = 1] = [options.groups].flat();
    const groups = [x ?? NaN, y, z].map((count) => checkInteger(subject, 'groups', count, 0, maxGroups));
    const images = this.#storedImages(uniforms, groups);
    if ((images.some(Boolean) ? z : y * z) > 1)
      context.require(subject, 'full-compute', 'more than one work group along y or z');
    const written = this.#writtenBuffers(uniforms);
    const storage = uniforms.storage.map((range, index) =>
      range && program.reflection.storage?.[index].access !== 'none'
        ? { ...range, buffer: range.buffer.handle }
        : undefined,
    );
    const command: DispatchCommand = {
      kernel: this.#handle,
      groups,
      images: images.map((image) => image?.handle),
      storage,
      buffers: [],
      offsets: [],
      textures: [],
      samplers: [],
    };
    if (uniforms.has('bp_groups')) uniforms.set('bp_groups', groups[0]);
    binder.ring.reserve(uniforms.blocks);
    binder.bind(command, uniforms, [], context.backend.capabilities.has('full-compute'));
    binder.ring.upload();
    images.forEach((image, index) => {
      if (!image || !command.textures[index]) return;
      const { type, format, width, height, layers } = image;
      image.before ??= new Texture(context, { type, format, width, height, layers });
      image.handle.copyTo((command.textures[index] = image.before.handle));
    });
    if (!groups.includes(0)) context.backend.dispatch(command);
    for (const buffer of written) buffer.changed = true;
    for (const resource of [...written, ...images]) if (resource) context.noteChange(resource.handle);
  }

  /** Checks the images, and sets their sizes. */
  #storedImages(uniforms: Uniforms, groups: readonly number[]): (Texture | undefined)[] {
    const { context, subject } = this;
    const { textures } = uniforms;
    return this.program.reflection.samplers.map(({ name, image }, index) => {
      if (!image || image.access === 'none') return undefined;
      const texture = textures[index] ?? fail('sampler/unset', subject, `image "${name}" has no texture. Set one.`);
      texture.use(context);
      uniforms.set('bp_sizes', [...groups, 0]);
      uniforms.set(`bp_sizes[${index + 1}]`, [texture.width, texture.height, texture.layers, 0]);
      if (image.access === 'read-only') return undefined;
      requireRenderable(context, subject, texture.description.format, 'writing');
      if (textures.indexOf(texture) !== textures.lastIndexOf(texture))
        fail(
          'storage/alias',
          subject,
          `it writes ${texture.subject} as "${name}", and has it as another uniform too. Use two textures.`,
        );
      return texture;
    });
  }

  /** Neither API lets a kernel reach a buffer that it writes in a second way. */
  #writtenBuffers({ storage, buffers }: Uniforms): DeviceBuffer[] {
    const infos = this.program.reflection.storage ?? [];
    const bound = storage.map((range, index) => (infos[index].access === 'none' ? undefined : range?.buffer));
    return infos.flatMap(({ name, access }, index) => {
      const buffer = bound[index];
      if (access !== 'write' || !buffer) return [];
      if (buffers.includes(buffer) || bound.indexOf(buffer) !== bound.lastIndexOf(buffer)) {
        const problem = `it writes ${buffer.subject} as "${name}", and has it as another block too`;
        fail('storage/alias', this.subject, `${problem}. Use two buffers.`);
      }
      return buffer;
    });
  }

  /** @internal */
  protected release(): void {
    this.context.retire(this.#handle);
  }
}
