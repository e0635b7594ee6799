import type { Batch, ClearValues, Handle, TargetDescription, TextureFormatInfo } from '@biprism/device/backend';
import { internalFormat } from './formats.js';
import type { Gl, GlHandles } from './handles.js';
import { startLink } from './link.js';
import { GlTexture } from './texture.js';

export class GlTarget implements Handle {
  /** Holds the colour textures. */
  readonly resolved: WebGLFramebuffer;
  /** What draws go into: the same, unless multisampled. */
  readonly #drawn: WebGLFramebuffer;
  readonly #renderbuffers: WebGLRenderbuffer[] = [];
  /** The attachments of `#drawn` that a pass may discard. */
  readonly #hidden: number[] = [];
  /** A bit for each attachment of `#drawn` that draws reach. */
  #outputs = 1;

  constructor(
    private readonly gl: Gl,
    readonly description: TargetDescription<GlHandles>,
  ) {
    const { samples, colors, depth, depthFormat } = description;
    const depthAttachment = depthFormat?.stencil ? gl.DEPTH_STENCIL_ATTACHMENT : gl.DEPTH_ATTACHMENT;
    this.#drawn = this.resolved = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.resolved);
    colors.forEach(({ texture, level, layer }, index) => texture.attach(gl.COLOR_ATTACHMENT0 + index, level, layer));
    depth?.texture.attach(depthAttachment, depth.level, depth.layer);
    if (depth) this.#hidden.push(depthAttachment);
    if (samples === 1) return;

    this.#drawn = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#drawn);
    colors.forEach(({ texture }, index) => this.#addStorage(gl.COLOR_ATTACHMENT0 + index, texture.description.format));
    if (depthFormat) this.#addStorage(depthAttachment, depthFormat);
  }

  #addStorage(attachment: number, format: TextureFormatInfo): void {
    const { gl } = this;
    const { samples, width, height } = this.description;
    const renderbuffer = gl.createRenderbuffer();
    this.#renderbuffers.push(renderbuffer);
    this.#hidden.push(attachment);
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, internalFormat(gl, format), width, height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
  }

  begin({ colors, depth, stencil }: ClearValues): void {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#drawn);
    for (let index = 0; index < colors.length; index++) {
      const color = colors[index] as number[] | undefined;
      if (!color) continue;
      this.selectOutputs(-1);
      const { kind } = this.description.colors[index].texture.description.format;
      if (kind === 'sint') gl.clearBufferiv(gl.COLOR, index, color);
      else if (kind === 'uint') gl.clearBufferuiv(gl.COLOR, index, color);
      else gl.clearBufferfv(gl.COLOR, index, color);
    }
    if (depth !== undefined && stencil !== undefined) gl.clearBufferfi(gl.DEPTH_STENCIL, 0, depth, stencil);
    else if (depth !== undefined) gl.clearBufferfv(gl.DEPTH, 0, [depth]);
    else if (stencil !== undefined) gl.clearBufferiv(gl.STENCIL, 0, [stencil]);
  }

  /** WebGL2 refuses a draw that leaves an active attachment unwritten. */
  selectOutputs(mask: number): void {
    const outputs = mask & ((1 << this.description.colors.length) - 1);
    if (outputs === this.#outputs) return;
    this.#outputs = outputs;
    this.#drawBuffers(outputs);
  }

  #drawBuffers(mask: number): void {
    const { gl } = this;
    gl.drawBuffers(this.description.colors.map((_, i) => (mask & (1 << i) ? gl.COLOR_ATTACHMENT0 + i : gl.NONE)));
  }

  end({ resolve, discard }: Batch): void {
    const { gl } = this;
    if (resolve && this.#drawn !== this.resolved) {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.resolved);
      for (let index = 0; index < this.description.colors.length; index++) {
        gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
        this.#drawBuffers(1 << index);
        this.blit();
      }
    }
    if (!discard) return;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#drawn);
    gl.invalidateFramebuffer(gl.FRAMEBUFFER, this.#hidden);
  }

  /** A blit cannot write samples, so this draws each picture, from a plain copy of it. */
  unresolve(): void {
    const { gl } = this;
    const { width, height, colors } = this.description;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.resolved);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.#drawn);
    gl.viewport(0, 0, width, height);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindSampler(0, null);
    colors.forEach(({ texture }, index) => {
      const copy = new GlTexture(gl, { ...texture.description, type: '2d', width, height, levels: 1 });
      const program = startLink(gl, {
        vertex: '#version 300 es\nvoid main(){gl_Position=vec4(gl_VertexID%2*4-1,gl_VertexID/2*4-1,0,1);}',
        fragment: `#version 300 es\nuniform highp sampler2D s;layout(location=${index})out highp vec4 c;void main(){c=texelFetch(s,ivec2(gl_FragCoord),0);}`,
      });
      gl.readBuffer(gl.COLOR_ATTACHMENT0 + index);
      gl.copyTexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, 0, 0, width, height);
      gl.useProgram(program);
      this.selectOutputs(1 << index);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.deleteProgram(program);
      copy.dispose();
    });
  }

  /** Copies this target's size from the bound read framebuffer to the bound draw framebuffer. */
  blit(): void {
    const { gl } = this;
    const { width, height } = this.description;
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }

  dispose(): void {
    const { gl } = this;
    gl.deleteFramebuffer(this.resolved);
    gl.deleteFramebuffer(this.#drawn);
    for (const renderbuffer of this.#renderbuffers) gl.deleteRenderbuffer(renderbuffer);
  }
}
