import type { CompiledProgram } from '@biprism/device';
import type { BackendOptions, DispatchCommand, Handle } from '@biprism/device/backend';
import type { Gl, GlHandles } from './handles.js';
import { GlProgram } from './program.js';

/**
 * Runs a kernel as a vertex shader, a point for each invocation, and keeps each one's record by transform feedback.
 * That fills one buffer at a time, so the kernel runs once for each that it writes. All runs read the old contents,
 * from word textures. A kernel that stores to images is a fragment shader instead, drawn into each in turn.
 */
export class GlKernel implements Handle {
  readonly #programs: readonly (GlProgram | undefined)[];
  readonly #drawn: GlProgram;

  constructor(
    private readonly gl: Gl,
    options: BackendOptions,
    private readonly source: CompiledProgram,
  ) {
    this.#programs = (source.reflection.storage ?? []).map(
      ({ record }) => record && new GlProgram(gl, options, source, record.outputs),
    );
    this.#drawn = new GlProgram(gl, options, source);
  }

  dispatch(command: DispatchCommand<GlHandles>): void {
    const { gl } = this;
    const { reflection } = this.source;
    const invocations = command.groups[0] * (reflection.kernel?.workgroupSize[0] ?? 1);
    for (const program of this.#programs) program?.variant(0);
    command.images.forEach((image, index) => {
      // The outputs at locations 0, 1 and 2 are float, int and uint.
      image?.whileAttached('fiu'.indexOf(reflection.samplers[index].sample[0]), () => {
        const { width, height } = image.description;
        const rows = command.groups[1] * (reflection.kernel?.workgroupSize[1] ?? 1);
        if (!this.#drawn.use(0)) return;
        this.#drawn.bind(command);
        gl.viewport(0, 0, Math.min(width, invocations), Math.min(height, rows));
        gl.drawArrays(gl.TRIANGLES, 3 * index, 3);
      });
    });
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    reflection.storage?.forEach(({ record }, index) => {
      const range = command.storage[index];
      const program = this.#programs[index];
      if (!record || !range || !program?.use(0)) return;
      const count = Math.min(
        invocations,
        record.limit ?? Infinity,
        Math.floor((range.size - record.offset) / record.size),
      );
      if (count <= 0) return;
      range.buffer.prepareCapture();
      program.bind(command);
      gl.bindBufferRange(
        gl.TRANSFORM_FEEDBACK_BUFFER,
        0,
        range.buffer.buffer,
        range.offset + record.offset,
        count * record.size,
      );
      gl.enable(gl.RASTERIZER_DISCARD);
      gl.beginTransformFeedback(gl.POINTS);
      gl.drawArrays(gl.POINTS, 0, count);
      gl.endTransformFeedback();
      gl.disable(gl.RASTERIZER_DISCARD);
      gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, null);
    });
  }

  dispose(): void {
    for (const program of [...this.#programs, this.#drawn]) program?.dispose();
  }
}
