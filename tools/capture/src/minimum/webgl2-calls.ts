import type { Webgl2Limits } from './webgl2-limits.js';

/**
 * Runs in the page. It offers no extension, so the browser itself refuses what needs one. An argument beyond `limits`
 * is swapped for one that is beyond any device's, so that the real context drops the call and raises the real error.
 */
export function holdWebgl2Calls(limits: Webgl2Limits): void {
  if (typeof WebGL2RenderingContext === 'undefined') return;
  const gl = WebGL2RenderingContext.prototype;
  const held = new Map(
    Object.entries(limits).map(([name, value]) => [gl[name as keyof Webgl2Limits] as number, value]),
  );
  const { getParameter, getInternalformatParameter } = gl;
  gl.getExtension = () => null;
  gl.getSupportedExtensions = () => [];
  gl.getParameter = function (name): unknown {
    const real: unknown = getParameter.call(this, name);
    return real === null ? null : (held.get(name) ?? real);
  };
  gl.getInternalformatParameter = function (...args): unknown {
    const counts = getInternalformatParameter.apply(this, args) as Int32Array | null;
    return counts && counts.filter((count) => count <= limits.MAX_SAMPLES);
  };

  const methods = gl as unknown as Record<string, (...args: number[]) => unknown>;
  function narrow(names: string[], change: (args: number[]) => void): void {
    for (const name of names) {
      const real = methods[name];
      methods[name] = function (...args) {
        change(args);
        return real.apply(this, args);
      };
    }
  }
  const beyond = 1 << 24;
  function cap(args: number[], places: number[], most: number): void {
    for (const place of places) if (args[place] > most) args[place] = beyond;
  }
  const atMost = (names: string[], place: number, most: number): void =>
    narrow(names, (args) => cap(args, [place], most));

  function capTexture(args: number[], level: number): void {
    const [target] = args;
    const side = target === gl.TEXTURE_3D ? limits.MAX_3D_TEXTURE_SIZE : limits.MAX_TEXTURE_SIZE;
    cap(args, [3, 4], side >> level);
    if (target === gl.TEXTURE_3D) cap(args, [5], side >> level);
    if (target === gl.TEXTURE_2D_ARRAY) cap(args, [5], limits.MAX_ARRAY_TEXTURE_LAYERS);
  }
  narrow(['texStorage2D', 'texStorage3D'], (args) => capTexture(args, 0));
  narrow(['texImage2D', 'texImage3D'], (args) => {
    if (args.length > 6) return capTexture(args, args[1]);
    // This form takes its size from an image, so the level is what can be out of range.
    const image = args[5] as unknown as Partial<HTMLVideoElement & HTMLImageElement & VideoFrame>;
    const width = image.videoWidth ?? image.naturalWidth ?? image.displayWidth ?? image.width ?? 0;
    const height = image.videoHeight ?? image.naturalHeight ?? image.displayHeight ?? image.height ?? 0;
    if (Math.max(width, height) > limits.MAX_TEXTURE_SIZE >> args[1]) args[1] = beyond;
  });
  narrow(['copyTexImage2D'], (args) => cap(args, [5, 6], limits.MAX_TEXTURE_SIZE >> args[1]));
  narrow(['renderbufferStorage'], (args) => cap(args, [2, 3], limits.MAX_RENDERBUFFER_SIZE));
  narrow(['renderbufferStorageMultisample'], (args) => {
    cap(args, [1], limits.MAX_SAMPLES);
    cap(args, [3, 4], limits.MAX_RENDERBUFFER_SIZE);
  });

  const lastUnit = limits.MAX_COMBINED_TEXTURE_IMAGE_UNITS - 1;
  atMost(['activeTexture'], 0, gl.TEXTURE0 + lastUnit);
  atMost(['bindSampler'], 0, lastUnit);
  const pointers = ['enableVertexAttribArray', 'vertexAttribPointer', 'vertexAttribIPointer', 'vertexAttribDivisor'];
  atMost(pointers, 0, limits.MAX_VERTEX_ATTRIBS - 1);
  atMost(['uniformBlockBinding'], 2, limits.MAX_UNIFORM_BUFFER_BINDINGS - 1);
  narrow(['bindBufferBase', 'bindBufferRange'], (args) => {
    if (args[0] !== gl.UNIFORM_BUFFER) return cap(args, [1], limits.MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS - 1);
    cap(args, [1], limits.MAX_UNIFORM_BUFFER_BINDINGS - 1);
    if (args[3] % limits.UNIFORM_BUFFER_OFFSET_ALIGNMENT > 0) args[3] = 1;
  });

  narrow(['framebufferTexture2D', 'framebufferTextureLayer', 'framebufferRenderbuffer'], (args) => {
    if (args[1] <= gl.COLOR_ATTACHMENT15) cap(args, [1], gl.COLOR_ATTACHMENT0 + limits.MAX_COLOR_ATTACHMENTS - 1);
  });
  const { drawBuffers } = gl;
  gl.drawBuffers = function (buffers) {
    const list = [...buffers];
    drawBuffers.call(this, list.length > limits.MAX_DRAW_BUFFERS ? new Array<number>(1024).fill(gl.NONE) : list);
  };
}
